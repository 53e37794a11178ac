# Each alert has a case in deploy/prometheus/alerts.test.yaml, and a line in the runbook of docs/deployment.md.
groups:
  - name: sarf
    rules:
      - alert: SarfBacklogGrowing
        expr: |
          max(sarf_queue_messages{job="sarf",queue="sarf.jobs"}) > 100
          and max(sarf_queue_messages{job="sarf",queue="sarf.jobs"})
            > max(sarf_queue_messages{job="sarf",queue="sarf.jobs"} offset 2m)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} jobs are waiting, and they come faster than workers answer them."

      # This also fires when there is no worker left to say so.
      - alert: SarfNoConsumer
        expr: absent(sarf_queue_consumers{job="sarf"} > 0)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No worker is taking jobs, so no student gets feedback.

      - alert: SarfDeadLetters
        expr: max(sarf_queue_messages{job="sarf",queue="sarf.jobs.dead"}) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Jobs set aside in sarf.jobs.dead: {{ $value }}."

      - alert: SarfSlowFeedback
        expr: |
          histogram_quantile(0.95, sum by (le) (rate(sarf_queue_wait_seconds_bucket{job="sarf"}[5m]))) > 5
          or histogram_quantile(0.95, sum by (le) (rate(sarf_job_duration_seconds_bucket{job="sarf"}[5m]))) > 5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: One job in twenty waits, or runs, for more than 5 seconds.

      # Among fewer than 100 wrong programs a fall may be chance.
      - alert: SarfRepairRateFalling
        expr: |
          sum(rate(sarf_jobs_total{job="sarf",status="repaired"}[30m]))
            / sum(rate(sarf_jobs_total{job="sarf",status=~"repaired|no_repair|compile_error|timeout"}[30m]))
          < 0.7 * sum(rate(sarf_jobs_total{job="sarf",status="repaired"}[1d]))
            / sum(rate(sarf_jobs_total{job="sarf",status=~"repaired|no_repair|compile_error|timeout"}[1d]))
          and sum(increase(sarf_jobs_total{job="sarf",status=~"repaired|no_repair|compile_error|timeout"}[30m])) > 100
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Only {{ $value | humanizePercentage }} of wrong programs are repaired, far below the last day's share."

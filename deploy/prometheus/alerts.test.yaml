# promtool test rules deploy/prometheus/alerts.test.yaml
rule_files:
  - ../../helm/sarf/files/alerts.yaml

tests:
  - name: a backlog fires while it grows, and not while it is small or drains
    interval: 1m
    input_series:
      - series: sarf_queue_messages{job="sarf",instance="a",queue="sarf.jobs"}
        values: 0+10x9 200+100x9 1000-50x10
      - series: sarf_queue_messages{job="sarf",instance="b",queue="sarf.jobs"}
        values: 0+10x9 200+100x9 1000-50x10
    alert_rule_test:
      - {eval_time: 9m, alertname: SarfBacklogGrowing}
      - eval_time: 16m
        alertname: SarfBacklogGrowing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "800 jobs are waiting, and they come faster than workers answer them."}
      - {eval_time: 25m, alertname: SarfBacklogGrowing}

  - name: no consumer fires when the workers stop consuming, and when they are gone
    interval: 1m
    input_series:
      - series: sarf_queue_consumers{job="sarf",instance="a"}
        values: 2+0x4 0+0x4 2+0x4 stale
    alert_rule_test:
      - {eval_time: 6m, alertname: SarfNoConsumer}
      - eval_time: 8m
        alertname: SarfNoConsumer
        exp_alerts: &no-consumer
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No worker is taking jobs, so no student gets feedback."}
      - {eval_time: 12m, alertname: SarfNoConsumer}
      - {eval_time: 18m, alertname: SarfNoConsumer, exp_alerts: *no-consumer}

  - name: dead letters fire until they are dealt with
    interval: 1m
    input_series:
      - series: sarf_queue_messages{job="sarf",queue="sarf.jobs.dead"}
        values: 0 0 0 2 2 2 0
      - series: sarf_queue_messages{job="sarf",queue="sarf.feedback"}
        values: 7+0x6
    alert_rule_test:
      - {eval_time: 2m, alertname: SarfDeadLetters}
      - eval_time: 5m
        alertname: SarfDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Jobs set aside in sarf.jobs.dead: 2."}
      - {eval_time: 6m, alertname: SarfDeadLetters}

  - name: slow feedback fires for long waits, and for long jobs
    interval: 1m
    input_series:
      - series: sarf_queue_wait_seconds_bucket{job="sarf",le="1"}
        values: 0+100x14 1450+50x14 2250+100x30
      - series: sarf_queue_wait_seconds_bucket{job="sarf",le="30"}
        values: 0+100x60
      - series: sarf_queue_wait_seconds_bucket{job="sarf",le="+Inf"}
        values: 0+100x60
      - series: sarf_job_duration_seconds_bucket{job="sarf",le="1"}
        values: 0+100x44 4450+50x15
      - series: sarf_job_duration_seconds_bucket{job="sarf",le="10"}
        values: 0+100x60
      - series: sarf_job_duration_seconds_bucket{job="sarf",le="+Inf"}
        values: 0+100x60
    alert_rule_test:
      - {eval_time: 14m, alertname: SarfSlowFeedback}
      - eval_time: 28m
        alertname: SarfSlowFeedback
        exp_alerts: &slow
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "One job in twenty waits, or runs, for more than 5 seconds."}
      - {eval_time: 43m, alertname: SarfSlowFeedback}
      - {eval_time: 58m, alertname: SarfSlowFeedback, exp_alerts: *slow}

  - name: the repair rate fires when it falls from 80% to 20%
    interval: 1m
    input_series:
      - series: sarf_jobs_total{job="sarf",status="repaired"}
        values: 0+8x300 2402+2x60
      - series: sarf_jobs_total{job="sarf",status="no_repair"}
        values: 0+2x300 608+8x60
      - series: sarf_jobs_total{job="sarf",status="correct"}
        values: 0+50x361
    alert_rule_test:
      - {eval_time: 5h, alertname: SarfRepairRateFalling}
      - eval_time: 6h
        alertname: SarfRepairRateFalling
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Only 20% of wrong programs are repaired, far below the last day's share."}

  - name: the repair rate says nothing of a few programs
    interval: 1m
    input_series:
      - series: sarf_jobs_total{job="sarf",status="repaired"}
        values: 0+8x300 2400+0x60
      - series: sarf_jobs_total{job="sarf",status="no_repair"}
        values: 0+2x300 601+1x60
    alert_rule_test:
      - {eval_time: 6h, alertname: SarfRepairRateFalling}

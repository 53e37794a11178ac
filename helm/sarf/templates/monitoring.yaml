{{- $monitoring := .Values.monitoring }}
{{- if $monitoring.podMonitor }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- include "sarf.metadata" (list . "" $monitoring.labels) | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "sarf.selector" (list . "") | nindent 6 }}
  podMetricsEndpoints:
    - port: metrics
      interval: {{ $monitoring.interval }}
{{- end }}
{{- if $monitoring.alerts }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "sarf.metadata" (list . "" $monitoring.labels) | nindent 2 }}
spec:
  {{- /* A PodMonitor's job is its namespace and name, so the rules see this release alone. */}}
  {{- $job := printf "job=\"%s/%s\"" .Release.Namespace (include "sarf.name" (list . "")) }}
  {{- .Files.Get "files/alerts.yaml" | replace "job=\"sarf\"" $job | fromYaml | toYaml | nindent 2 }}
{{- end }}
{{- if $monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "sarf.metadata" (list . "dashboard" (dict "grafana_dashboard" "1")) | nindent 2 }}
data:
  sarf.json: |
    {{- .Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}

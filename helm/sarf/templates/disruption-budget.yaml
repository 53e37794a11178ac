{{- if .Values.worker.disruptionBudget.enabled }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "sarf.metadata" (list . "worker") | nindent 2 }}
spec:
  maxUnavailable: {{ .Values.worker.disruptionBudget.maxUnavailable }}
  # During an outage of the broker no worker is ready, and that must not hold up a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "sarf.selector" (list . "worker") | nindent 6 }}
{{- end }}

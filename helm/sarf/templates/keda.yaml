{{- if eq .Values.autoscaling.mode "keda" }}
{{- $keda := .Values.autoscaling.keda }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "sarf.metadata" (list . "worker") | nindent 2 }}
spec:
  secretTargetRef:
    - parameter: host
      name: {{ $keda.secret | default .Values.amqp.secret | quote }}
      key: {{ $keda.urlKey | default .Values.amqp.urlKey | quote }}
    {{- if .Values.amqp.caSecret }}
    - parameter: ca
      name: {{ .Values.amqp.caSecret | quote }}
      key: {{ .Values.amqp.caKey | quote }}
    # KEDA reads the CA only when `tls` is "enable", and takes that word from a Secret too.
    - parameter: tls
      name: {{ include "sarf.name" (list . "worker") }}
      key: tls
    {{- end }}
{{- if .Values.amqp.caSecret }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "sarf.metadata" (list . "worker") | nindent 2 }}
stringData:
  tls: enable
{{- end }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "sarf.metadata" (list . "worker") | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ include "sarf.name" (list . "worker") }}
  minReplicaCount: {{ .Values.autoscaling.minReplicas }}
  maxReplicaCount: {{ .Values.autoscaling.maxReplicas }}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        {{- include "sarf.scalingBehavior" . | nindent 8 }}
  triggers:
    {{- range list "sarf.jobs" "sarf.jobs.retry" }}
    - type: rabbitmq
      metadata:
        queueName: {{ . }}
        mode: QueueLength
        value: {{ $keda.jobsPerWorker | int | quote }}
        protocol: {{ $keda.protocol }}
      authenticationRef:
        name: {{ include "sarf.name" (list $ "worker") }}
    {{- end }}
    {{- if $keda.alsoOnCpu }}
    - type: cpu
      metricType: Utilization
      metadata:
        value: {{ .Values.autoscaling.cpuPercent | int | quote }}
    {{- end }}
{{- end }}

{{- $worker := .Values.worker }}
{{- $services := list . "amqp" "redis" }}
{{- /* Time for the longest job and for its reply. */}}
{{- $graceMs := add $worker.timeoutMs 5000 }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sarf.metadata" (list . "worker") | nindent 2 }}
spec:
  {{- if eq .Values.autoscaling.mode "none" }}
  replicas: {{ $worker.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
  selector:
    matchLabels:
      {{- include "sarf.selector" (list . "worker") | nindent 6 }}
  template:
    {{- include "sarf.pod" (list . "worker") | nindent 4 }}
      {{- include "sarf.spread" (list . "worker") | nindent 6 }}
      terminationGracePeriodSeconds: {{ add (div (add $graceMs 999) 1000) 5 }}
      {{- if $worker.userNamespace }}
      hostUsers: false
      {{- end }}
      containers:
        - {{ include "sarf.container" (list . "worker") | nindent 10 | trim }}
          args:
            - worker
            - --listen=0.0.0.0:9464
            - --engine={{ $worker.engine }}
            - --strategy={{ $worker.strategy }}
            - --timeout-ms={{ int $worker.timeoutMs }}
            - --shutdown-grace-ms={{ $graceMs }}
            - --cache-mib={{ int $worker.cacheMib }}
            - --reply-cache-ttl-s={{ int $worker.replyCacheSeconds }}
            - --log-level={{ .Values.logLevel }}
          env:
            {{- include "sarf.serviceEnv" $services | trim | nindent 12 }}
            {{- range $worker.extraEnv }}
            - {{ toJson . }}
            {{- end }}
          ports:
            - {name: metrics, containerPort: 9464}
          {{- include "sarf.probes" . | nindent 10 }}
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
            {{- include "sarf.serviceMounts" $services | indent 12 }}
      volumes:
        # Only .NET writes here.
        - {name: scratch, emptyDir: {sizeLimit: 256Mi}}
        {{- include "sarf.serviceVolumes" $services | indent 8 }}

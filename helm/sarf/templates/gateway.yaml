{{- $gateway := .Values.gateway }}
{{- if $gateway.enabled }}
{{- $services := list . "amqp" "redis" }}
{{- $waitMs := add .Values.worker.timeoutMs $gateway.queueWaitMs }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sarf.metadata" (list . "gateway") | nindent 2 }}
spec:
  replicas: {{ $gateway.replicas }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      {{- include "sarf.selector" (list . "gateway") | nindent 6 }}
  template:
    {{- include "sarf.pod" (list . "gateway") | nindent 4 }}
      {{- include "sarf.spread" (list . "gateway") | nindent 6 }}
      terminationGracePeriodSeconds: {{ add (div $waitMs 1000) 25 }}
      containers:
        - {{ include "sarf.container" (list . "gateway") | nindent 10 | trim }}
          args:
            - serve
            - --fleet
            - --listen=0.0.0.0:8080
            - --metrics-listen=0.0.0.0:9464
            - --max-pending={{ int $gateway.maxPending }}
            - --wait-ms={{ $waitMs }}
            - --log-level={{ .Values.logLevel }}
          env:
            - name: SARF_TOKEN
              valueFrom:
                secretKeyRef: {name: {{ quote $gateway.secret }}, key: {{ quote $gateway.tokenKey }}}
            {{- include "sarf.serviceEnv" $services | trim | nindent 12 }}
          ports:
            - {name: http, containerPort: 8080}
            - {name: metrics, containerPort: 9464}
          {{- include "sarf.probes" . | nindent 10 }}
          lifecycle:
            # Requests still arrive for a moment after the pod is told to stop.
            preStop:
              exec: {command: [sleep, "5"]}
          {{- with include "sarf.serviceMounts" $services }}
          volumeMounts: {{- indent 12 . }}
      volumes: {{- include "sarf.serviceVolumes" $services | indent 8 }}
          {{- end }}
{{- end }}

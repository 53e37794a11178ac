{{- $xqueue := .Values.xqueue }}
{{- if $xqueue.enabled }}
{{- $services := list . "amqp" }}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "sarf.metadata" (list . "xqueue") | nindent 2 }}
spec:
  # The legacy server hands the same submission to pollers that ask at once, so there are never two.
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels:
      {{- include "sarf.selector" (list . "xqueue") | nindent 6 }}
  template:
    {{- include "sarf.pod" (list . "xqueue") | nindent 4 }}
      terminationGracePeriodSeconds: 30
      containers:
        - {{ include "sarf.container" (list . "xqueue") | nindent 10 | trim }}
          args:
            - xqueue
            - {{ required "xqueue.url is the server's address" $xqueue.url | printf "--xqueue-url=%s" | quote }}
            {{- range required "xqueue.queues names at least one queue" ($xqueue.queues | default nil) }}
            - {{ printf "--queue=%s" . | quote }}
            {{- end }}
            - --max-pending={{ int $xqueue.maxPending }}
            {{- if $xqueue.partialCredit }}
            - --partial-credit
            {{- end }}
            - --listen=0.0.0.0:9464
            - --log-level={{ .Values.logLevel }}
          env:
            - name: SARF_XQUEUE_USER
              valueFrom:
                secretKeyRef: {name: {{ quote $xqueue.secret }}, key: username}
            - name: SARF_XQUEUE_PASSWORD
              valueFrom:
                secretKeyRef: {name: {{ quote $xqueue.secret }}, key: password}
            {{- include "sarf.serviceEnv" $services | trim | nindent 12 }}
          ports:
            - {name: metrics, containerPort: 9464}
          {{- include "sarf.probes" . | nindent 10 }}
          {{- with include "sarf.serviceMounts" $services }}
          volumeMounts: {{- indent 12 . }}
      volumes: {{- include "sarf.serviceVolumes" $services | indent 8 }}
          {{- end }}
{{- end }}

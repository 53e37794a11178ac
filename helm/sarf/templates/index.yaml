{{- $index := .Values.index }}
{{- if $index.enabled }}
{{- $services := list . "redis" }}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "sarf.metadata" (list . "index") | nindent 2 }}
  annotations:
    helm.sh/hook: post-install,post-upgrade
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  backoffLimit: 2
  ttlSecondsAfterFinished: 86400
  template:
    {{- include "sarf.pod" (list . "index") | nindent 4 }}
      restartPolicy: Never
      containers:
        - {{ include "sarf.container" (list . "index") | nindent 10 | trim }}
          args:
            - index
            - {{ ternary "/usr/share/sarf/examples" (printf "/exercises/%s" $index.folder | clean) (empty $index.volume) | quote }}
            - --wait-s=120
          env:
            {{- include "sarf.serviceEnv" $services | trim | nindent 12 }}
          {{- if or $index.volume (include "sarf.serviceMounts" $services) }}
          volumeMounts:
            {{- if $index.volume }}
            - {name: exercises, mountPath: /exercises, readOnly: true}
            {{- end }}
            {{- include "sarf.serviceMounts" $services | indent 12 }}
      volumes:
        {{- with $index.volume }}
        - {{ merge (dict "name" "exercises") . | toJson }}
        {{- end }}
        {{- include "sarf.serviceVolumes" $services | indent 8 }}
          {{- end }}
{{- end }}

{{- $services := list . "amqp" }}
apiVersion: v1
kind: Pod
metadata:
  {{- include "sarf.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "sarf.podSpec" . | nindent 2 }}
  restartPolicy: Never
  activeDeadlineSeconds: 120
  containers:
    - {{ include "sarf.container" (list . "test") | nindent 6 | trim }}
      command: [sh, -ec]
      args:
        - |
          reply=`printf '%s\n' "$JOB" | sarf submit`
          printf '%s\n' "$reply"
          printf '%s' "$reply" | grep -q '"status"'
          {{- if .Values.test.exercise }}
          ! printf '%s' "$reply" | grep -q '"status": *"rejected"'
          {{- end }}
      env:
        # Even to reject an unknown exercise, a worker must take the job from the broker and ask Redis.
        - name: JOB
          value: {{ dict "id" "helm-test" "exercise" (.Values.test.exercise | default "helm-test") "source" "Console.WriteLine();" | toJson | quote }}
        {{- include "sarf.serviceEnv" $services | trim | nindent 8 }}
      {{- with include "sarf.serviceMounts" $services }}
      volumeMounts: {{- indent 8 . }}
  volumes: {{- include "sarf.serviceVolumes" $services | indent 4 }}
      {{- end }}

{{/* What every pod's template starts with. Takes (list ROOT COMPONENT); its `spec` is left open. */}}
{{- define "sarf.pod" -}}
{{- $root := first . -}}
{{- $pods := $root.Values.pods -}}
metadata:
  labels:
    {{- include "sarf.selector" . | nindent 4 }}
    {{- with $pods.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  {{- with $pods.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- include "sarf.podSpec" $root | nindent 2 }}
{{- end }}

{{- define "sarf.podSpec" -}}
serviceAccountName: {{ include "sarf.name" (list . "") }}
# A Service whose name starts with "sarf-" would otherwise set SARF_ variables.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  seccompProfile:
    type: RuntimeDefault
  {{- with .Values.pods.user }}
  runAsUser: {{ int . }}
  runAsGroup: {{ int . }}
  {{- end }}
{{- range $field := list "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- with get $.Values.pods $field }}
{{ $field }}: {{ toJson . }}
{{- end }}
{{- end }}
{{- end }}

{{/* Takes (list ROOT COMPONENT). */}}
{{- define "sarf.spread" -}}
topologySpreadConstraints:
  {{- range (first .).Values.pods.spreadOver }}
  - topologyKey: {{ quote . }}
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        {{- include "sarf.selector" $ | nindent 8 }}
  {{- end }}
{{- end }}

{{/* Takes (list ROOT COMPONENT). */}}
{{- define "sarf.container" -}}
{{- $root := first . -}}
{{- $values := get $root.Values (index . 1) -}}
{{- $image := $root.Values.image -}}
{{- $locked := dict "allowPrivilegeEscalation" false "readOnlyRootFilesystem" true "capabilities" (dict "drop" (list "ALL")) -}}
name: {{ index . 1 }}
image: {{ printf "%s:%s" $image.repository ($image.tag | default $root.Chart.AppVersion) | quote }}
imagePullPolicy: {{ $image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  {{- mergeOverwrite $locked ($values.securityContext | default dict) | toYaml | nindent 2 }}
resources:
  {{- toYaml $values.resources | nindent 2 }}
{{- end }}

{{/* Liveness does not depend on the services, so that an outage restarts nothing. */}}
{{- define "sarf.probes" -}}
livenessProbe:
  httpGet: {path: /healthz, port: metrics}
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 3
readinessProbe:
  httpGet: {path: /readyz, port: metrics}
  periodSeconds: 5
  timeoutSeconds: 5
  failureThreshold: 2
{{- end }}

{{/* A rush is met at once, and workers leave slowly in case it comes back. */}}
{{- define "sarf.scalingBehavior" -}}
scaleUp:
  stabilizationWindowSeconds: 0
  policies:
    - {type: Percent, value: 100, periodSeconds: 15}
    - {type: Pods, value: 4, periodSeconds: 15}
scaleDown:
  stabilizationWindowSeconds: {{ .Values.autoscaling.scaleDownSeconds }}
  policies:
    - {type: Percent, value: 25, periodSeconds: 60}
{{- end }}

{{/* Each of these takes (list ROOT COMPONENT). The component "" stands for the whole release. */}}

{{- define "sarf.name" -}}
{{- $release := (first .).Release.Name -}}
{{- $name := ternary $release (printf "%s-sarf" $release) (contains "sarf" $release) -}}
{{- /* The longest component has 9 letters, and a name may have 63. */ -}}
{{- list ($name | trunc 53 | trimSuffix "-") (index . 1) | compact | join "-" -}}
{{- end }}

{{- define "sarf.selector" -}}
app.kubernetes.io/name: sarf
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- with index . 1 }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{/* A third item, if there is one, holds more labels. */}}
{{- define "sarf.metadata" -}}
{{- $root := first . -}}
name: {{ include "sarf.name" . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "sarf.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
  helm.sh/chart: {{ printf "%s-%s" $root.Chart.Name $root.Chart.Version | replace "+" "_" }}
  {{- with slice . 2 | first }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

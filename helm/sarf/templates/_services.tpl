{{/* How a container reaches the broker and the store. Each takes (list ROOT SERVICE...), of "amqp" and "redis". */}}

{{- define "sarf.serviceEnv" -}}
{{- range $name := rest . }}
{{- $service := get (first $).Values $name }}
- name: SARF_{{ upper $name }}_URL
  valueFrom:
    secretKeyRef: {name: {{ quote $service.secret }}, key: {{ quote $service.urlKey }}}
{{- if $service.passwordKey }}
- {name: SARF_{{ upper $name }}_PASSWORD_FILE, value: /etc/sarf/{{ $name }}/password}
{{- end }}
{{- if $service.caSecret }}
- {name: SARF_{{ upper $name }}_CA_FILE, value: /etc/sarf/{{ $name }}/ca.crt}
{{- end }}
{{- end }}
{{- end }}

{{- define "sarf.serviceMounts" -}}
{{- range $name := rest . }}
{{- $service := get (first $).Values $name }}
{{- if or $service.passwordKey $service.caSecret }}
- {name: {{ $name }}, mountPath: /etc/sarf/{{ $name }}, readOnly: true}
{{- end }}
{{- end }}
{{- end }}

{{- define "sarf.serviceVolumes" -}}
{{- range $name := rest . }}
{{- $service := get (first $).Values $name }}
{{- if or $service.passwordKey $service.caSecret }}
- name: {{ $name }}
  projected:
    sources:
      {{- if $service.passwordKey }}
      - secret:
          name: {{ quote $service.secret }}
          items: [{key: {{ quote $service.passwordKey }}, path: password}]
      {{- end }}
      {{- if $service.caSecret }}
      - secret:
          name: {{ quote $service.caSecret }}
          items: [{key: {{ quote $service.caKey }}, path: ca.crt}]
      {{- end }}
{{- end }}
{{- end }}
{{- end }}

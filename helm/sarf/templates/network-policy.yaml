{{- $policy := .Values.networkPolicy }}
{{- if $policy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sarf.metadata" (list . "") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sarf.selector" (list . "") | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{port: metrics}]
      {{- with $policy.metricsFrom }}
      from: {{ toJson . }}
      {{- end }}
    {{- if .Values.gateway.enabled }}
    - ports: [{port: http}]
      {{- with $policy.gatewayFrom }}
      from: {{ toJson . }}
      {{- end }}
    {{- end }}
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - {{ toJson $policy.amqp }}
    - {{ toJson $policy.redis }}
{{- if .Values.xqueue.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "sarf.metadata" (list . "xqueue") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "sarf.selector" (list . "xqueue") | nindent 6 }}
  policyTypes: [Egress]
  egress:
    - {{ toJson $policy.xqueue }}
{{- end }}
{{- end }}

{{- if .Values.gateway.enabled }}
apiVersion: v1
kind: Service
metadata:
  {{- include "sarf.metadata" (list . "gateway") | nindent 2 }}
spec:
  selector:
    {{- include "sarf.selector" (list . "gateway") | nindent 4 }}
  ports:
    - name: http
      port: 80
      targetPort: http
{{- with .Values.gateway.ingress }}
{{- if .enabled }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "sarf.metadata" (list $ "gateway") | nindent 2 }}
  {{- with .annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - hosts: [{{ quote .host }}]
      secretName: {{ quote .tlsSecret }}
  {{- end }}
  rules:
    - host: {{ required "gateway.ingress.host names the host that students visit" .host | quote }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ include "sarf.name" (list $ "gateway") }}
                port:
                  name: http
{{- end }}
{{- end }}
{{- end }}

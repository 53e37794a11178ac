apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "sarf.metadata" (list . "") | nindent 2 }}
automountServiceAccountToken: false

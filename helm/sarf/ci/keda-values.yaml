autoscaling:
  mode: keda
monitoring:
  podMonitor: true
  alerts: true
  dashboard: true
  labels: {release: prometheus}
index:
  enabled: true

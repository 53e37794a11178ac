apiVersion: 1
providers:
  - name: sarf
    options: {path: /etc/grafana/dashboards}

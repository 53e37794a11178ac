global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yaml

scrape_configs:
  # Compose gives a service's name one address for each of its containers.
  - job_name: sarf
    dns_sd_configs:
      - names: [worker, gateway]
        type: A
        port: 9464
        refresh_interval: 5s

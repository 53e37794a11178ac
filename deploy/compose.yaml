# The whole fleet on one machine, with every port on loopback only:
#   docker compose -f deploy/compose.yaml up --build --scale worker=4
# Practice page  http://localhost:8080/#token=only-for-this-laptop
# Grafana        http://localhost:3000/
name: sarf

x-sarf: &sarf
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-services: &services
  SARF_AMQP_URL: amqp://sarf:sarf@rabbitmq:5672/%2f
  SARF_REDIS_URL: redis://redis:6379

services:
  rabbitmq:
    image: rabbitmq:4.1-management-alpine
    # The node keeps its queues under its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: sarf
      RABBITMQ_DEFAULT_PASS: sarf
    ports: ["127.0.0.1:5672:5672", "127.0.0.1:15672:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    restart: unless-stopped

  redis:
    image: redis:7.4-alpine
    command: [redis-server, --appendonly, "yes", --maxmemory, 512mb, --maxmemory-policy, volatile-ttl]
    ports: ["127.0.0.1:6379:6379"]
    volumes: ["redis:/data"]
    restart: unless-stopped

  index:
    <<: *sarf
    command: [index, /exercises, --wait-s=120]
    environment: *services
    volumes: ["${SARF_EXERCISES:-../examples}:/exercises:ro"]
    depends_on: [redis]

  worker:
    <<: *sarf
    command: [worker, --listen=0.0.0.0:9464]
    environment: *services
    deploy:
      replicas: 2
      resources:
        limits: {cpus: "1", memory: 512M}
    stop_grace_period: 20s
    restart: unless-stopped
    depends_on:
      rabbitmq: {condition: service_started}
      index: {condition: service_completed_successfully}

  gateway:
    <<: *sarf
    command: [serve, --fleet, --listen=0.0.0.0:8080, --metrics-listen=0.0.0.0:9464]
    environment:
      <<: *services
      SARF_TOKEN: ${SARF_TOKEN:-only-for-this-laptop}
    ports: ["127.0.0.1:8080:8080"]
    restart: unless-stopped
    depends_on: [worker]

  prometheus:
    image: prom/prometheus:v3.5.0
    command: [--config.file=/etc/prometheus/prometheus.yaml, --storage.tsdb.path=/prometheus]
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus/prometheus.yaml:/etc/prometheus/prometheus.yaml:ro
      - ../helm/sarf/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/sarf.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/sarf.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/sarf.yaml:ro
      - ../helm/sarf/files/dashboard.json:/etc/grafana/dashboards/sarf.json:ro
    depends_on: [prometheus]

volumes:
  rabbitmq:
  redis:

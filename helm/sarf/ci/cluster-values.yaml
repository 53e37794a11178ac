# A RabbitMQ cluster and a Redis Cluster, whose Secrets list several nodes, and every optional part.
amqp: {urlKey: nodes}
redis: {urlKey: nodes}
worker:
  timeoutMs: 2500
  extraEnv: [{name: SARF_PREFETCH, value: "4"}]
autoscaling:
  mode: cpu
  maxReplicas: 200
index:
  enabled: true
  volume: {persistentVolumeClaim: {claimName: course}}
gateway:
  enabled: true
  ingress: {enabled: true, className: nginx, host: practice.example.edu, tlsSecret: practice-tls}
xqueue:
  enabled: true
  url: http://127.0.0.1:18040
  queues: [csharp]
  partialCredit: true
networkPolicy:
  metricsFrom: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
  redis:
    to: [{podSelector: {matchLabels: {app: redis}}}]
pods:
  labels: {course: cs101}
  nodeSelector: {pool: grading}
  tolerations: [{key: grading, operator: Exists}]
  imagePullSecrets: [{name: pull}]

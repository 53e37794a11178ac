image:
  # Build deploy/Dockerfile, and push it where your cluster can pull it.
  repository: sarf
  # The chart's appVersion if empty. It may end in @sha256:DIGEST.
  tag: ""
  pullPolicy: IfNotPresent

# The broker and the store are yours. The chart only names the Secrets that say where they are.
amqp:
  secret: sarf-amqp
  # Holds amqp://user:password@host:5672/vhost, or amqps://. For a cluster, several with commas between.
  urlKey: url
  # A key with the password, if the URL has none. It is read at each connection, so it can be rotated.
  passwordKey: ""
  # A Secret with the certificate of a private CA.
  caSecret: ""
  caKey: ca.crt

redis:
  secret: sarf-redis
  # Holds redis://:password@host:6379, or rediss://. For a Redis Cluster, one or more of its nodes.
  urlKey: url
  passwordKey: ""
  caSecret: ""
  caKey: ca.crt

logLevel: info

worker:
  # Not used under an autoscaler.
  replicas: 2
  # `auto` and `dotnet` need the image's `dotnet` target, and a pod that may make user namespaces.
  engine: embedded
  strategy: best
  # The longest that a job may run. The pod's grace period follows from it.
  timeoutMs: 10000
  # For exercises held in memory. Raise the memory limit with it.
  cacheMib: 128
  # How long Redis keeps a reply for an identical submission. 0 keeps none.
  replyCacheSeconds: 600
  # A worker runs one repair thread for each core of its CPU limit. It needs 128Mi for each, cacheMib, and 64Mi.
  resources:
    requests: {cpu: "1", memory: 512Mi}
    limits: {cpu: "1", memory: 512Mi}
  disruptionBudget:
    enabled: true
    maxUnavailable: 25%
  # Any other flag of `sarf worker`, as in [{name: SARF_PREFETCH, value: "4"}].
  extraEnv: []
  # These two are for .NET's sandbox: the pod's own user namespace, and changes to the container's securityContext.
  userNamespace: false
  securityContext: {}

autoscaling:
  # none, keda (by the queue's length; needs KEDA) or cpu (needs only metrics-server).
  mode: none
  # At least 1: a student should not wait for a pod to start.
  minReplicas: 2
  maxReplicas: 20
  cpuPercent: 70
  # How long the load must stay low before workers leave.
  scaleDownSeconds: 300
  keda:
    # Waiting jobs for each worker.
    jobsPerWorker: 20
    # A fleet that just keeps up has an empty queue. With this it is not shrunk while it is busy.
    alsoOnCpu: true
    # KEDA takes one URL, with its password. Name another Secret or key if the workers' URL is not like that.
    secret: ""
    urlKey: ""
    # http, if that URL is the management API's.
    protocol: amqp

# Publishes exercises to Redis after each install and upgrade.
index:
  enabled: false
  # Any volume source, as in {persistentVolumeClaim: {claimName: course}}. If empty, the image's examples.
  volume: {}
  # The folder in that volume that holds the exercise folders.
  folder: ""
  resources:
    requests: {cpu: "1", memory: 512Mi}
    limits: {memory: 2Gi}

# The HTTP API and the practice page.
gateway:
  enabled: false
  replicas: 2
  # The token that every request must carry.
  secret: sarf-gateway
  tokenKey: token
  # A pod answers 429 while this many requests await their replies.
  maxPending: 256
  # How long a job may wait for a worker before the answer is 504.
  queueWaitMs: 20000
  resources:
    requests: {cpu: 100m, memory: 64Mi}
    limits: {memory: 1Gi}
  ingress:
    enabled: false
    className: ""
    host: ""
    tlsSecret: ""
    annotations: {}

# Grades the submissions of an Open edX course.
xqueue:
  enabled: false
  url: ""
  queues: []
  # Has the keys `username` and `password`.
  secret: sarf-xqueue
  maxPending: 16
  # Scores a wrong program by the share of tests that it passes, in place of 0.
  partialCredit: false
  resources:
    requests: {cpu: 50m, memory: 64Mi}
    limits: {memory: 256Mi}

monitoring:
  # These two need the Prometheus Operator. The alerts read what the PodMonitor collects.
  podMonitor: false
  alerts: false
  interval: 15s
  # The labels by which your Prometheus selects them.
  labels: {}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard: false

# Allows only DNS and what is listed here.
networkPolicy:
  enabled: true
  # NetworkPolicy peers. An empty list allows all.
  metricsFrom: []
  gatewayFrom: []
  # Egress rules. Change the ports if yours differ, and add `to` to narrow them.
  amqp:
    ports: [{port: 5672}, {port: 5671}]
  redis:
    ports: [{port: 6379}, {port: 6380}]
  xqueue:
    ports: [{port: 443}, {port: 80}]

# For every pod.
pods:
  # The user and group. 0 leaves them to the platform, as OpenShift requires; root is refused all the same.
  user: 65532
  labels: {}
  annotations: {}
  imagePullSecrets: []
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  spreadOver: [topology.kubernetes.io/zone, kubernetes.io/hostname]

# `helm test` sends one job through the fleet.
test:
  # If given, the test also fails unless this exercise is published.
  exercise: ""
  resources:
    requests: {cpu: 50m, memory: 32Mi}
    limits: {memory: 128Mi}

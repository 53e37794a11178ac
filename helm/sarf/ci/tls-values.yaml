amqp: {passwordKey: password, caSecret: private-ca}
redis: {passwordKey: password, caSecret: private-ca}
autoscaling:
  mode: keda
  keda: {urlKey: url-with-password}
index:
  enabled: true
gateway:
  enabled: true

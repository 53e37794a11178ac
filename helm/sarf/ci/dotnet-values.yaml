# .NET's sandbox makes namespaces and mounts /proc, which the `restricted` standard does not allow.
image:
  tag: dotnet
worker:
  engine: auto
  userNamespace: true
  securityContext:
    procMount: Unmasked
    seccompProfile: {type: Unconfined}
    appArmorProfile: {type: Unconfined}
  resources:
    requests: {memory: 1536Mi}
    limits: {memory: 1536Mi}

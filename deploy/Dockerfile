# From the repository's root:
#   docker build -f deploy/Dockerfile -t sarf .                          the embedded engine alone
#   docker build -f deploy/Dockerfile -t sarf:dotnet --target dotnet .   with .NET and its sandbox too

FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
# The mounts keep the downloaded and the compiled dependencies between builds.
RUN --mount=type=cache,target=/usr/local/cargo/registry,sharing=locked \
    --mount=type=cache,target=/source/target,sharing=locked \
    cargo build --release --locked --bin sarf \
    && strip -o /sarf target/release/sarf

FROM debian:bookworm-slim AS base
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /sarf /usr/local/bin/
COPY examples /usr/share/sarf/examples
COPY LICENSE /usr/share/sarf/
# A number, so that Kubernetes can tell that it is not root.
USER 65532:65532
ENTRYPOINT ["sarf"]
CMD ["worker"]

FROM mcr.microsoft.com/dotnet/sdk:9.0-bookworm-slim AS sdk
# Of the SDK, sarf needs only the runtime and the compiler.
WORKDIR /usr/share/dotnet
RUN mkdir /dotnet && cp -a --parents dotnet host shared/Microsoft.NETCore.App sdk/*/Roslyn/bincore /dotnet

FROM base AS dotnet
USER 0
# Debian keeps only the newest build of a package, so a pinned version would soon fail to install.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends bubblewrap libicu72 libssl3 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=sdk /dotnet /usr/share/dotnet
ENV DOTNET_ROOT=/usr/share/dotnet
USER 65532:65532

# The last stage is the default one.
FROM base AS embedded
ENV SARF_ENGINE=embedded

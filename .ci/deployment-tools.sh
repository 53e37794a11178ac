# shellcheck shell=bash
# Sourced from the repository's root by the checks that run tests/deployment. Installs what they need.

missing=()
for program in redis-server rabbitmq-server prometheus openssl; do
    PATH=$PATH:/usr/lib/rabbitmq/bin command -v $program >/dev/null || missing+=("$program")
done
[ ${#missing[@]} -eq 0 ] || scripts/install-debian "${missing[@]}"

tools=${XDG_CACHE_HOME:-$HOME/.cache}/sarf-deployment-tools
if ! cmp -s tests/deployment/requirements.txt "$tools/requirements.txt"; then
    python3 -m venv "$tools"
    "$tools/bin/pip" install -q -r tests/deployment/requirements.txt
    cp tests/deployment/requirements.txt "$tools"
fi
kubernetes_tools=$(../shared/kubernetes-tools)
export PATH=$tools/bin:$kubernetes_tools:$PATH

# `enquire assist` as a Home Assistant add-on, or as a container of its own. See docs/home-assistant.md.
FROM python:3.13-slim AS build
# owlready2 comes as source, with an extension in C.
RUN apt-get update && apt-get install --yes --no-install-recommends gcc libc6-dev
COPY . /source
RUN python -m venv /opt/enquire && /opt/enquire/bin/pip install --no-cache-dir "/source[assist]"

FROM python:3.13-slim
ARG BUILD_VERSION=0.1.0
ARG BUILD_ARCH=amd64
LABEL io.hass.type="addon" io.hass.version="${BUILD_VERSION}" io.hass.arch="${BUILD_ARCH}"
COPY --from=build /opt/enquire /opt/enquire
COPY tools/home_assistant/start.py /opt/enquire/start.py
ENV PYTHONUNBUFFERED=1
ENTRYPOINT ["/opt/enquire/bin/python", "/opt/enquire/start.py"]

# Build it from the root of the checkout: docker build --file docker/Dockerfile --tag wordspot .

FROM python:3.13-slim AS build
# "audio" or "whisper" adds a recogniser, and makes the image much larger.
ARG EXTRAS=""
WORKDIR /source
COPY pyproject.toml hatch_build.py README.md LICENSE ./
COPY wordspot wordspot
# hadolint ignore=DL3013
RUN python -m venv --without-pip /opt/wordspot \
    && pip --python /opt/wordspot/bin/python install --no-cache-dir ".${EXTRAS:+[$EXTRAS]}"

FROM python:3.13-slim
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /data --shell /usr/sbin/nologin wordspot \
    && install --directory --owner wordspot --group wordspot /data
COPY --from=build /opt/wordspot /opt/wordspot
COPY --chmod=644 docker/accounts.py /opt/wordspot/
ENV PATH=/opt/wordspot/bin:$PATH HOME=/data PYTHONUNBUFFERED=1
USER 10001:10001
WORKDIR /data
EXPOSE 8000
ENTRYPOINT ["wordspot"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]

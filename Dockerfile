FROM --platform=$BUILDPLATFORM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS TARGETARCH
ARG VERSION=dev
RUN go run ./scripts/release -version "$VERSION" -targets "$TARGETOS/$TARGETARCH" -out dist \
    && mkdir unpacked \
    && tar -xzf dist/*.tar.gz -C unpacked --strip-components 1

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        ca-certificates \
        curl \
        tesseract-ocr \
        tesseract-ocr-chi-sim \
        tesseract-ocr-chi-sim-vert \
        tesseract-ocr-chi-tra \
        tesseract-ocr-chi-tra-vert \
        tesseract-ocr-eng \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home ocrsearch \
    && install --directory --owner ocrsearch --group ocrsearch /data
COPY --from=build /src/unpacked /opt/ocrsearch
ENV PATH=/opt/ocrsearch:$PATH
ENV OCRSEARCH_DATA=/data
ENV OCRSEARCH_CREATE=true
ENV OCRSEARCH_ADDR=0.0.0.0:8080
USER 10001
WORKDIR /home/ocrsearch
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["ocrsearch"]
CMD ["serve"]

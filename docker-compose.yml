# docker compose up -d     ocrsearch on http://127.0.0.1:8080, with its embedded index
# With OpenSearch as well, see docs/opensearch.md.
services:
  ocrsearch:
    build: .
    image: ocrsearch
    restart: unless-stopped
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - archive:/data
      # Files put here can be imported: docker compose exec ocrsearch ocrsearch index /import
      - ./import:/import:ro
    healthcheck:
      test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:8080/readyz"]
      interval: 30s
      timeout: 5s
      start_period: 60s
    stop_grace_period: 40s
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  # One node without its security plugin, so it has no published port: only ocrsearch reaches it.
  opensearch:
    profiles: [opensearch]
    image: opensearchproject/opensearch:2
    restart: unless-stopped
    environment:
      discovery.type: single-node
      DISABLE_SECURITY_PLUGIN: "true"
      DISABLE_INSTALL_DEMO_CONFIG: "true"
      OPENSEARCH_JAVA_OPTS: -Xms1g -Xmx1g
    ulimits:
      nofile: {soft: 65536, hard: 65536}
    volumes:
      - opensearch:/usr/share/opensearch/data
    healthcheck:
      test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=4s"]
      interval: 10s
      timeout: 5s
      start_period: 120s

volumes:
  archive:
  opensearch:

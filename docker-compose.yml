# Fairstop on PostgreSQL and Redis, behind HTTPS. docs/operations.md says what to put in .env.

x-fairstop: &fairstop
  build: .
  init: true
  restart: unless-stopped
  environment:
    FAIRSTOP_DATABASE_URL: postgresql://fairstop:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/fairstop
    FAIRSTOP_REDIS_URL: redis://redis:6379/0
    FAIRSTOP_ADMIN_TOKEN: ${FAIRSTOP_ADMIN_TOKEN:?Set it in .env}
    FAIRSTOP_PUBLIC_URL: https://${FAIRSTOP_DOMAIN:?Set it in .env}
    FAIRSTOP_TIMEZONE: ${FAIRSTOP_TIMEZONE:?Set it in .env}
    FAIRSTOP_UNIT: ${FAIRSTOP_UNIT:-}
    FAIRSTOP_NOTIFY_URL: ${FAIRSTOP_NOTIFY_URL:-}
    FAIRSTOP_OSRM_URL: ${FAIRSTOP_OSRM_URL:-}
    # With no value here, it is passed on only if it is set. Empty means a map with no tiles.
    FAIRSTOP_TILE_URL:
    # Caddy's address is in Docker's default ranges, and nothing outside can reach the server.
    # If you change the ranges or publish the server's port, set this to Caddy's address.
    FAIRSTOP_PROXIES: ${FAIRSTOP_PROXIES:-172.16.0.0/12,192.168.0.0/16,127.0.0.1}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

x-often: &often
  interval: 15s
  timeout: 10s
  start_period: 60s

services:
  server:
    <<: *fairstop
    command: [fairstop, serve, --host, 0.0.0.0, --port, "8000", --processes, "2"]
    healthcheck:
      <<: *often
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/health')

  # For more of these: docker compose up -d --scale worker=4
  worker:
    <<: *fairstop
    command: [fairstop, worker]
    stop_grace_period: 60s
    healthcheck:
      <<: *often
      test:
        - CMD-SHELL
        - rq info --only-workers --url "$$FAIRSTOP_REDIS_URL" | grep -qF "$$(hostname)"

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: fairstop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *often
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, fairstop]

  # Redis holds only the queue, which workers refill from PostgreSQL, so it saves nothing.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --bind, 0.0.0.0, --port, "6379", --save, ""]
    healthcheck:
      <<: *often
      test: [CMD, redis-cli, -p, "6379", ping]

  caddy:
    image: caddy:2
    restart: unless-stopped
    command: [caddy, run, --config, /etc/caddy/Caddyfile, --adapter, caddyfile]
    environment:
      FAIRSTOP_DOMAIN: ${FAIRSTOP_DOMAIN:?Set it in .env}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - caddy:/data
    depends_on:
      server: { condition: service_healthy }
    healthcheck:
      <<: *often
      test: [CMD, nc, -z, 127.0.0.1, "443"]

volumes:
  postgres:
  caddy:

# A laboratory on PostgreSQL and Redis; see docs/deployment.md. tests/services/faults runs these commands.

x-environment: &environment
  LIMS_BASE_URL: ${LIMS_BASE_URL:?Set LIMS_BASE_URL in .env}
  LIMS_SECRET_KEY: ${LIMS_SECRET_KEY:?Set LIMS_SECRET_KEY in .env}
  DATABASE_URL: postgresql://lims@db:5432/lims
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
  REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
  LIMS_DATA_DIR: /data
  LIMS_BACKUP_DIR: /backups
  LIMS_PULSE_FILE: /tmp/pulse
  # The proxy arrives from Docker's gateway, whose address varies. Only this machine can reach the port.
  LIMS_TRUSTED_PROXIES: ${LIMS_TRUSTED_PROXIES:-0.0.0.0/0}
  # Passed on only if they are set.
  LIMS_BACKUPS_KEPT:
  LIMS_IDLE_MINUTES:
  LIMS_JOB_LEASE_SECONDS:
  LIMS_LOG_LEVEL:
  LIMS_MAIL_FROM:
  LIMS_S3_ACCESS_KEY:
  LIMS_S3_ADDRESSING:
  LIMS_S3_REGION:
  LIMS_S3_SECRET_KEY:
  LIMS_S3_URL:
  LIMS_SMTP_URL:
  LIMS_TIME_ZONE:

x-logging: &logging
  driver: json-file
  options: {max-size: 10m, max-file: "5"}

x-lims: &lims
  build: .
  environment: *environment
  volumes: ["data:/data", "backups:/backups"]
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: *logging
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

# A worker touches the file whenever it reports to the database, and beat whenever the broker takes its message.
x-pulse: &pulse
  test: [CMD-SHELL, 'find "$$LIMS_PULSE_FILE" -mmin -1 | grep -q .']
  interval: 15s
  start_period: 60s

services:
  migrate:
    <<: *lims
    command: lims upgrade
    restart: "no"
    depends_on:
      db: {condition: service_healthy}

  web:
    <<: *lims
    command: >-
      gunicorn lims.wsgi --bind 0.0.0.0:8000 --preload --workers ${WEB_WORKERS:-2} --threads 4
      --timeout 120 --no-control-socket
    ports: ["127.0.0.1:${WEB_PORT:-8000}:8000"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client; web = http.client.HTTPConnection("127.0.0.1:8000");
          web.request("GET", "/healthz"); assert web.getresponse().status == 200
      interval: 15s
      timeout: 10s
      start_period: 60s

  # Records and certificates. For more: docker compose up -d --scale worker=4
  worker:
    <<: *lims
    command: >-
      celery --quiet -A lims.celery worker --queues default --concurrency 1
      --without-gossip --without-mingle --without-heartbeat
    healthcheck: *pulse

  # Monte Carlo trials, mail, backups and the daily checks.
  montecarlo:
    <<: *lims
    command: >-
      celery --quiet -A lims.celery worker --queues montecarlo,upkeep --concurrency 1
      --without-gossip --without-mingle --without-heartbeat
    cpu_shares: 256
    healthcheck: *pulse

  beat:
    <<: *lims
    command: celery --quiet -A lims.celery beat
    healthcheck: *pulse

  db:
    image: postgres:15
    environment:
      POSTGRES_USER: lims
      POSTGRES_DB: lims
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256m
    logging: *logging
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, lims]
      interval: 5s
      start_period: 60s

  # Jobs are rows in the database, so Redis holds nothing that has to be kept.
  redis:
    image: redis:7
    command:
      [redis-server, --bind, 0.0.0.0, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    logging: *logging
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s

volumes:
  database:
  data:
  backups:

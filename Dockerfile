# One image for the web server, the workers and beat; docker-compose.yml gives each its command.
FROM python:3.11-slim-bookworm

# What `lims check` asks for: the libraries and fonts of the PDFs.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fontconfig fonts-liberation fonts-noto-cjk libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/*

# For a mirror: docker compose build --build-arg PIP_INDEX_URL=…
ARG PIP_INDEX_URL
COPY requirements-s3.txt /src/
RUN pip install --no-cache-dir --no-deps --requirement /src/requirements-s3.txt
COPY . /src
RUN pip install --no-cache-dir --no-deps /src && rm -rf /src

# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 10001 --user-group --create-home lims \
    && install --directory --owner lims --group lims --mode 700 /data /backups
ENV LIMS_DATA_DIR=/data LIMS_BACKUP_DIR=/backups PYTHONUNBUFFERED=1
USER lims
WORKDIR /home/lims

# A missing font fails the build, and not the first certificate.
RUN lims check --fail-level WARNING

VOLUME ["/data", "/backups"]
EXPOSE 8000
CMD ["lims", "serve", "--host", "0.0.0.0"]

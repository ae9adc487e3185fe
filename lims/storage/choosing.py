"""Django's STORAGES, from the environment. The settings import this."""

from collections.abc import Mapping
from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

# The secret key too: machines that share no folder would each generate their own, and refuse each other's sign-ins.
NEEDED_WITH_S3 = ("LIMS_S3_ACCESS_KEY", "LIMS_S3_SECRET_KEY", "LIMS_SECRET_KEY")


def storages_for(environment: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    """`default` holds PDFs and uploads, and `keys` the private signing keys."""
    static = {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
    if not environment.get("LIMS_S3_URL"):
        return static | {
            "default": {"BACKEND": "lims.storage.local.FolderStorage"},
            "keys": {"BACKEND": "lims.storage.local.KeyFolderStorage"},
        }
    return static | {"default": _bucket(environment, "files"), "keys": _bucket(environment, "keys")}


def _bucket(environment: Mapping[str, str], folder: str) -> dict[str, Any]:
    address = urlsplit(environment["LIMS_S3_URL"])
    bucket, *prefix = address.path.strip("/").split("/")
    if address.scheme not in ("http", "https") or not address.hostname or not bucket or "@" in address.netloc:
        raise ImproperlyConfigured("LIMS_S3_URL must look like https://s3.example.com/bucket, or be unset.")
    if missing := [name for name in NEEDED_WITH_S3 if not environment.get(name)]:
        raise ImproperlyConfigured(f"LIMS_S3_URL also needs {', '.join(missing)}.")
    if (addressing := environment.get("LIMS_S3_ADDRESSING") or "path") not in ("path", "virtual"):
        raise ImproperlyConfigured("LIMS_S3_ADDRESSING must be path or virtual.")
    if find_spec("storages") is None:
        raise ImproperlyConfigured("LIMS_S3_URL needs the s3 extra: pip install -r requirements-s3.txt")
    options = {
        "endpoint_url": f"{address.scheme}://{address.netloc}",
        "bucket_name": bucket,
        "location": "/".join([*prefix, folder]),
        "access_key": environment["LIMS_S3_ACCESS_KEY"],
        "secret_key": environment["LIMS_S3_SECRET_KEY"],
        "region_name": environment.get("LIMS_S3_REGION") or "us-east-1",
        "addressing_style": addressing,
        "file_overwrite": folder == "keys",
        # Or django-storages takes these from the AWS_… variables of whatever else runs on the machine.
        "session_profile": None,
        "security_token": None,
    }
    return {"BACKEND": "lims.storage.s3.BucketStorage", "OPTIONS": options}

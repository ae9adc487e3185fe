"""Files in an S3 bucket. Needs the `s3` extra."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage

from lims.storage import StorageUnavailable

ATTEMPTS = 3


class BucketStorage(S3Storage):
    def __init__(self, *, addressing_style: str, **options: Any) -> None:
        config = Config(
            s3={"addressing_style": addressing_style},
            connect_timeout=5,
            read_timeout=20,
            retries={"mode": "standard", "total_max_attempts": ATTEMPTS},
            # Many services that speak S3 lack Amazon's newer checksums. The rows hold SHA-256s of their own.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        super().__init__(client_config=config, max_memory_size=5 * 2**20, **options)

    def _open(self, name: str, mode: str = "rb") -> File:
        """Fetched now and not at the first read, so that an outage cannot surface inside a parser as damage."""
        with self._reaching():
            return File(super()._open(name, mode).file, name)

    def _save(self, name: str, content: File) -> str:
        with self._reaching():
            return super()._save(name, content)

    def exists(self, name: str) -> bool:
        with self._reaching():
            return super().exists(name)

    def size(self, name: str) -> int:
        with self._reaching():
            return super().size(name)

    def delete(self, name: str) -> None:
        with self._reaching():
            super().delete(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with self._reaching():
            return super().listdir(name)

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except (Boto3Error, BotoCoreError, ClientError) as error:
            raise StorageUnavailable(f"The bucket {self.bucket_name} cannot be used: {error}") from error

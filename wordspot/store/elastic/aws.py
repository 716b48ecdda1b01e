"""Signing requests for Amazon OpenSearch Service, with the credentials that AWS's own tools would find."""

from wordspot.speech.errors import StoreError

SERVICE = "es"


class Signer:
    """Signature Version 4, for one region. Temporary credentials are renewed as they run out."""

    def __init__(self, region: str) -> None:
        try:
            from botocore.exceptions import BotoCoreError, ClientError
            from botocore.session import Session
        except ImportError:
            raise StoreError(
                'Signing requests needs the "aws" extra. In your clone of wordspot, run: pip install ".[aws]"'
            ) from None
        self._region, self._faults = region, (BotoCoreError, ClientError)
        try:
            self._credentials = Session().get_credentials()
        except self._faults as error:
            raise _no_credentials(error) from None
        if self._credentials is None:
            raise _no_credentials("none were found")

    def sign(self, method: str, url: str, headers: dict[str, str], body: bytes) -> dict[str, str]:
        """The headers, with the signature of this request."""
        from botocore.auth import SigV4Auth
        from botocore.awsrequest import AWSRequest

        try:
            credentials = self._credentials.get_frozen_credentials()
        except self._faults as error:
            raise _no_credentials(error) from None
        request = AWSRequest(method, url, headers, body)
        SigV4Auth(credentials, SERVICE, self._region).add_auth(request)
        return dict(request.headers.items())


def _no_credentials(cause: object) -> StoreError:
    return StoreError(
        f"WORDSPOT_ES_AWS_REGION is set, but there are no AWS credentials to sign with: {cause}. "
        "Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
    )

"""The REST API and its OpenAPI description."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "lims.signin.tokens.HashedTokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["lims.core.rest.conventions.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["lims.core.rest.conventions.JsonParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "lims.core.rest.conventions.Pagination",
    "DEFAULT_SCHEMA_CLASS": "lims.core.rest.openapi.Schema",
    "EXCEPTION_HANDLER": "lims.core.rest.conventions.exception_handler",
    "NON_FIELD_ERRORS_KEY": "__all__",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Zhunsheng",
    "DESCRIPTION": "Send `Authorization: Token …`. Measured numbers are strings, so that `0.10` stays `0.10`.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["lims.core.rest.conventions.HasRole"],
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay with their fields. As shared components, the many called `state` or `status` would clash.
    "POSTPROCESSING_HOOKS": [],
}

"""The real edx-submissions app as a Django site on SQLite. Run as a script, it is that site's manage.py."""

import os
import sys

import django
from django.conf import settings
from django.core.management import execute_from_command_line
from django.urls import include, path

urlpatterns = []


def set_up(database):
    settings.configure(
        ALLOWED_HOSTS=["127.0.0.1"],
        DATABASES={
            "default": {
                "ENGINE": "django.db.backends.sqlite3",
                "NAME": database,
                "OPTIONS": {"timeout": 30, "transaction_mode": "IMMEDIATE"},
            }
        },
        DEFAULT_AUTO_FIELD="django.db.models.AutoField",
        INSTALLED_APPS=[
            "django.contrib.auth",
            "django.contrib.contenttypes",
            "django.contrib.sessions",
            "rest_framework",
            "submissions",
        ],
        MEDIA_ROOT=os.path.dirname(database),
        MEDIA_URL="/uploads/",
        MIDDLEWARE=[
            "django.contrib.sessions.middleware.SessionMiddleware",
            "django.middleware.csrf.CsrfViewMiddleware",
            "django.contrib.auth.middleware.AuthenticationMiddleware",
        ],
        PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
        ROOT_URLCONF=__name__,
        SECRET_KEY="only for tests",
        USE_TZ=True,
    )
    django.setup()
    from django.views.static import serve

    urlpatterns.append(path("xqueue/", include("submissions.urls")))
    urlpatterns.append(path("uploads/<path:path>", serve, {"document_root": settings.MEDIA_ROOT}))


if __name__ == "__main__":
    set_up(sys.argv.pop(1))
    execute_from_command_line()

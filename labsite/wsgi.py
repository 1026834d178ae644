import os

import django

from labsite.serving.chunked import ChunkedHandler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
django.setup(set_prefix=False)
application = ChunkedHandler()

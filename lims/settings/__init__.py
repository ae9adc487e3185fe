"""Django settings. Everything a laboratory may change comes from the environment; see docs/settings.md."""

from lims.settings.api import *
from lims.settings.application import *
from lims.settings.mail import *
from lims.settings.security import *
from lims.settings.services import *

import sys

from moveout_app.cli import main

sys.exit(main())

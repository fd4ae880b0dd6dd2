import sys

from moveout_app.cli.entry import main

sys.exit(main())

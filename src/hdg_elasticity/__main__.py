import sys

from hdg_elasticity.command.main import main

sys.exit(main())

from hdg_elasticity.command.main import run

run()

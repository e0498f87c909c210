cli_sources += files('commands.c')
cli_deps += []

cli_sources += files('canvas.c', 'points.c', 'tone.c')
cli_deps += [chart_dep]

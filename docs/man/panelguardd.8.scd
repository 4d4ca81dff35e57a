panelguardd(8)

# NAME

panelguardd - keep built-in display panels inside their datasheets' limits

# SYNOPSIS

*panelguardd* [_options_]

# DESCRIPTION

*panelguardd* identifies each built-in or configured panel, keeps its backlight
within the panel's limits and the owner's, and offers it on the system bus as
*org.panelguard1*. It runs as _panelguard.service_, and needs no configuration.
The limits hold with or without a bus.

# OPTIONS

*--database* _DIR_
	The shipped panel files. Default: _/usr/share/panelguard/panels_.

*--config-dir* _DIR_
	See *panelguard.toml*(5). Default: _/etc/panelguard_.

*--state-dir* _DIR_
	Saved levels, lamp hours, the owner's limits and the last good config of a
	driven panel. Default: _/var/lib/panelguard_.

*--runtime-dir* _DIR_
	What lasts until the next boot. Default: _/run/panelguard_.

*--help*, *--version*
	Print and exit.

# SIGNALS

*SIGHUP*
	Read the configuration and the database again.

*SIGTERM*, *SIGINT*
	Light any panel that was switched off through the daemon, unless logind has
	announced a shutdown. Then save, and exit.

# SEE ALSO

*panelguardctl*(1), *panelguard.toml*(5), and the manual in
_/usr/share/doc/panelguard_.

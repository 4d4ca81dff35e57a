panelguardctl(1)

# NAME

panelguardctl - control and inspect built-in display panels

# SYNOPSIS

*panelguardctl* [*--json*] [*--panel* _CONNECTOR_] [_command_]

# COMMANDS

These ask *panelguardd*(8), and act on every panel unless *--panel* names one.
*get*, *set*, *up* and *down* then leave out a Touch Bar, and a screen that is
closed or has no picture beside one that is in use.

*status*
	Show each panel, how it was identified, its limits and what is enforced.
	This is the default.

*get* [*--percent*]
	Print the raw level, or the percent.

*set* _VALUE_ [*--fade* _MS_]
	Set the brightness. _40%_ is perceived brightness within the allowed range;
	_120_ is a raw level. A + or - before or after either makes it relative:
	_+5%_, _5%-_. _min_ and _max_ are the ends of the range, and a decimal mark
	may be a comma. It never switches the light off, and says so if it is off.

*up*, *down* [_STEPS_]
	Move by 5% a step, and by at least one raw level.

*on*, *off*
	Switch the panel. An early *on* waits out the panel's power-off time.

*calibrate* [*--restore*]
	Find the floor, the dimmest level allowed, by eye. It needs a terminal and
	an administrator. The arrow keys move the light, even below your earlier
	floor, and Enter and then *y* store the level. A level may be black: Ctrl-C,
	closing the terminal, or 15 seconds without a key bring the light back, and
	the command then exits 1. *--restore* asks nothing, and moves the floor to
	the level that gives the duty that it had when you set it.

*limit* [*--min* _LEVEL_] [*--max* _LEVEL_] [*--clear*] [*--gate*]
	Show, or store and apply, your own limits. _LEVEL_ is a raw level, a share
	of the raw range such as _39%_, _min_, _max_, _current_ or _none_. The
	floor may also be _maker_, the lowest step that the panel's EDID lists.
	Needs an administrator. Without the *gate*, other programs' levels show
	until they are corrected. *--gate* also switches the gate on.

*backlight* [_NAME_ | *auto*]
	List the lights that could be a screen's, and whose they are. With _NAME_,
	use that one from now on; *auto* forgets the choice. Choosing needs an
	administrator.

*gate* [*on* | *off* | *auto*]
	Show, or store and apply, whether the gate keeps other programs' illegal
	levels from the panel: see *panelguard-gate*(8). Storing needs an
	administrator. *gate on* exits 1 if the gate is not in force, and says why.
	*auto* forgets the stored choice. Unless the config says otherwise, the gate
	is then off until another program fights the limits.

*frequency* _HZ_
	Set the PWM frequency of a directly driven panel until the next boot. Needs
	an administrator.

*watch* [*--waybar*]
	Print a line for each change, until killed.

*audit* [*--strict*]
	Compare the panel with its datasheet and your floor. Exits 1 if a check
	fails or there is no panel.
	A check that is unknown fails only with *--strict*.

*metrics* [*--output* _FILE_]
	Print Prometheus text, or replace _FILE_ with it atomically.
	_panelguard-metrics.timer_ does this every five minutes once enabled.

*reload*
	Read the configuration and the database again. Exits 1, and lists them, if
	there are problems. Needs an administrator.

These ask *panelguard-auto*(8), whose file *status*, *reload* and *validate*
cover too.

*inhibit* [*--why* _TEXT_] _COMMAND_...
	Keep the screen awake while _COMMAND_ runs, and exit with its status. It is
	run even if the service is not there.

*wake*
	Wake the screen, as a touch does. If the screen stays dark, it says why, and
	still exits with status 0.

*sleep*
	Switch the screen off now. A touch or *wake* lights it.

*ambient* [*on* | *off*]
	Show, resume or pause following the light sensor.

These need no daemon, and take *--database* and *--config-dir* as it does.

*identify* [*--explain*] [_FILE_...]
	Say which panel an EDID is, and the maker's lowest step if it lists one.
	A file is binary, hex, a C array, or the output
	of *edid-decode*, *xrandr --verbose*, *xxd* or *hexdump -C*; *-* is standard
	input. With no file it reads what is piped in, or else this machine's panels.

*spec* [*--list* | _MODEL_]
	Print a database entry with its sources. Default: this machine's panels.

*firmware* [_FILE_...]
	Show the PWM frequency, minimum duty and power-off time that Intel's VBT or
	AMD's VFCT asks for. These are the laptop maker's settings, not the panel's
	limits. Default: this machine's tables, which takes root.

*validate* [_PATH_...]
	Check configuration and panel files. Default: the installed ones, and then
	also whether the lines of each *drive* section exist and are free.

*report* [*--entry* [_FILE_]]
	Print what a bug report needs, without serial numbers. With *--entry*, print
	a panel file to fill in, for this machine's panel or the EDID in _FILE_.

# JSON

With *--json*, *status*, *reload*, *metrics*, *validate* and *report* print one
object. The others print one object a line, for each panel, file or change. The
keys of *status* are the D-Bus properties in snake case.

# EXIT STATUS

0 if all went well, 1 on a failure, 2 on wrong usage.

# SEE ALSO

*panelguardd*(8), *panelguard.toml*(5), *panelguard-applet*(1)

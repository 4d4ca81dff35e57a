panelguard.toml(5)

# NAME

panelguard.toml - configuration of panelguardd

# SYNOPSIS

_/etc/panelguard/panelguard.toml_++
_/etc/panelguard/panelguard.d/\*.toml_

# DESCRIPTION

No file is needed. They are read in the order above, and a later one overrides
the keys that it names. A bad file is set aside alone. Check with
*panelguardctl validate*, and apply with *panelguardctl reload*.

*unlisted* = *"monitor"* | *"conservative"*
	With *"conservative"*, a panel with no datasheet gets cautious limits: a
	duty of at least 5%, and at least 500 ms off.

# [panel.CONNECTOR]

eDP, LVDS, DSI, DPI and SPI are panels anyway. Any other connector, or one that
the machine does not show, becomes one with a *backlight* or a *drive*.

*model*
	Use this database entry, whatever the panel says.

*backlight*
	Use this device of _/sys/class/backlight_ or _/sys/class/leds_. May hold
	shell wildcards.

*min_brightness*, *max_brightness*
	A raw level, a share of the raw range such as *"39%"*, *"min"* or *"max"*.
	Replaces the datasheet's limit. A raw level keeps its share if the driver's
	range changes.

*zero* = *"auto"* | *"off"* | *"floor"*
	Whether another program's 0 means off, or is too low.

*enforce* = *true* | *false*
	With *false*, other programs' levels are only reported.

*gate* = *true* | *false*
	Whether to use *panelguard-gate*(8). *panelguardctl gate* overrides it.

*restore* = *true* | *false*
	Whether to bring the last level back at boot.

*rewrite_after_blank* = *true* | *false*
	Whether to write the level again when the screen wakes.

*temperature_sensor*
	A hwmon input for the audit, as *"NAME/temp1"*.

# [panel.CONNECTOR.drive]

*pwm_device*, *pwm_channel*
	The parent device of a chip in _/sys/class/pwm_, and its channel.

*frequency_hz*
	Default: the datasheet's typical frequency.

*polarity* = *"normal"* | *"inversed"*
	Default: normal, but a channel that is found running keeps its own.

*enable*, *supply*
	Optional. A GPIO line, as *{ line = "*_NAME_*" }* or
	*{ chip = "*_LABEL_*", line =* _OFFSET_ *}*, either with an optional
	*active_low = true*. Or the sysfs path of a GPIO's _value_ or a regulator's
	_state_.

# SEE ALSO

*panelguardctl*(1), *panelguardd*(8), and the manual in
_/usr/share/doc/panelguard_, which also describes _/etc/panelguard/panels.d_.

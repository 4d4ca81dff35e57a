panelguard-auto.toml(5)

# NAME

panelguard-auto.toml - idle times, opening hours and ambient light

# SYNOPSIS

_/etc/panelguard/auto.toml_

# DESCRIPTION

The configuration of *panelguard-auto*(8), which must be able to read it. Every
section is optional. *panelguardctl validate* checks the file, and
*panelguardctl reload* applies it. After a bad edit the last good version stands
until the service stops.

Times go in quotes. A length has a unit: _"90s"_, _"2min"_, _"1h 30min"_. A time
of day is local: _"22:00"_, _"6:30"_, _"10pm"_. A percent is perceived
brightness, as for *panelguardctl set*.

# [idle]

*dim_after*, *off_after*
	How long after the last input. Default: _"never"_.

*dim_to*
	Default: _"10%"_. It never brightens.

*swallow_when_dim*
	Also keep the touch that ends a dim from applications. Default: false.

# [[schedule]]

Where several overlap, the last applies.

*days*
	On which it starts: _"Mon..Fri"_, _"Sat,Sun"_, _"weekends"_. Default: daily.

*from*, *to*
	A *to* before *from* is on the next day. Default: the whole day.

*brightness*
	_"off"_ or a percent.

*wake_for*
	With _"off"_, how long the screen stays lit after a touch. Default:
	_"1min"_.

# [ambient]

*sensor*
	_"auto"_, the default, for iio-sensor-proxy or else the first IIO light
	sensor; or an IIO device's name.

# EXAMPLE

```
[idle]
dim_after = "2min"
off_after = "10min"

[[schedule]]
from = "22:00"
to = "06:30"
brightness = "off"
```

# SEE ALSO

*panelguard-auto*(8), *panelguardctl*(1)

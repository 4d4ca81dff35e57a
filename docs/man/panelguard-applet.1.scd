panelguard-applet(1)

# NAME

panelguard-applet - brightness slider and tray icon for panelguard

# SYNOPSIS

*panelguard-applet* [*--tray*]

# DESCRIPTION

Shows a slider, the limits and the audit for each built-in panel. Where the
desktop has a StatusNotifierItem tray, scroll on the icon to change the
brightness and click it to open the window; closing the window then leaves the
icon. *--tray* starts with the icon alone.

# KEYS

The arrows, *Page Up*, *Page Down*, *Home* and *End* move the slider. *Alt+A*
opens the audit, *Escape* closes the window, and *Ctrl+Q* quits.

# SEE ALSO

*panelguardctl*(1), *panelguardd*(8)

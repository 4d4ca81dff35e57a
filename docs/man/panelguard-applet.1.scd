panelguard-applet(1)

# NAME

panelguard-applet - brightness slider and tray icon for panelguard

# SYNOPSIS

*panelguard-applet* [*--tray*]

# DESCRIPTION

Shows a slider, the limits and the audit for each built-in panel. A button makes
the present level the floor and switches the gate on. A switch turns only the
gate on and off. Both need an administrator's password.

Where the desktop has a StatusNotifierItem tray, scroll on the icon to change
the brightness. Click it, or use its menu, to open the window; closing the
window then leaves the icon. GNOME has a tray only with the AppIndicator
extension.

*--tray* starts with the icon alone. After five seconds without a tray, the
window opens instead.

# KEYS

The arrows, *Page Up*, *Page Down*, *Home* and *End* move the slider. *Alt+L*
sets the floor, *Alt+R* removes it, *Alt+G* switches the gate and *Alt+A* opens
the audit. *Escape* closes the window, and *Ctrl+Q* quits.

# SEE ALSO

*panelguardctl*(1), *panelguardd*(8)

<?xml version="1.0" encoding="UTF-8"?>
<node>
  <!--
    Beside org.panelguard1.Panel on each panel's object. A temporary request belongs to the
    caller's connection, and leaves the owner's saved level alone. It ends when the caller releases
    it or leaves the bus, and when the daemon stops, crashes or loses the bus. The panel then
    returns to the owner's level, after its least power-off time.

    With several callers, the newest "percent" and the lowest "at_most_percent" apply, and the light
    is off while any wants it off. A light that the owner or another program switched off stays off.
  -->
  <interface name="org.panelguard1.Temporary">
    <!--
      Replaces this caller's request, and replies once the light is on or off as wanted. The keys
      are all optional:

        "percent" (d)          shown in place of the owner's level
        "at_most_percent" (d)  a dim, which never brightens
        "off" (b)              NotSupported where the driver cannot switch the light off
        "trial_level" (u)      a raw level to judge by eye, which goes before any percent
        "fade_ms" (u)          how long the change of level takes

      After InvalidArgs, NotSupported or AccessDenied the earlier request stands. Needs
      org.panelguard1.set-power with "off", and org.panelguard1.set-brightness without.

      While a trial level stands, a floor of the owner's or the config's is lowered as far as it
      needs; the panel's own floor is not. Starting a trial needs org.panelguard1.set-limits. It
      cannot go with "off", and it ends whenever the percents would.
    -->
    <method name="Request">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="request" type="a{sv}" direction="in"/>
    </method>

    <!--
      Ends this caller's request, even one that still awaits polkit, and replies as Request does.
      It is never refused.
    -->
    <method name="Release">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
    </method>

    <!--
      Part of every request has ended, and percent is the owner's level. It is sent even with no
      request standing. The cause is one of:

        "chosen"    a level was set through org.panelguard1.Panel, which ends both percents
        "written"   another program wrote a level, which does the same
        "lit"       SetPower(true) or another program lit the panel, which ends "off"
        "replaced"  the backlight has come, gone or changed, which ends everything; percent is 0
    -->
    <signal name="Overruled">
      <arg name="cause" type="s"/>
      <arg name="percent" type="d"/>
    </signal>
  </interface>
</node>

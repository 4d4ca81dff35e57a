<?xml version="1.0" encoding="UTF-8"?>
<node>
  <!--
    At /org/panelguard1/panel/CONNECTOR, with "_" for anything not a letter or digit. The object
    lasts while the connector is connected, or while the config gives it a drive or a light.

    Anyone may read. Changes need root, or the polkit action named with the method. Errors are
    the standard ones of org.freedesktop.DBus.Error. PropertiesChanged is sent only for a real
    change, and at most 25 times a second.
  -->
  <interface name="org.panelguard1.Panel">
    <!-- The DRM connector, such as "eDP-1". -->
    <property name="Connector" type="s" access="read"/>

    <!-- The EDID's three-character vendor id. Empty without a usable EDID. -->
    <property name="Vendor" type="s" access="read"/>

    <!-- The EDID's product code. -->
    <property name="Product" type="q" access="read"/>

    <!-- The database entry's model if its limits apply, else the EDID's text, else empty. -->
    <property name="Model" type="s" access="read"/>

    <!-- "pinned", "exact" or "fingerprint": the limits apply. "family" or "none": they do not. -->
    <property name="Match" type="s" access="read"/>

    <!-- Why, as a phrase for people. -->
    <property name="MatchReason" type="s" access="read"/>

    <!-- The EDID's first mode, such as "1920x1080 at 60 Hz". May be empty. -->
    <property name="NativeMode" type="s" access="read"/>

    <!-- The size that the EDID gives, to a tenth. 0 if it gives none. -->
    <property name="DiagonalInches" type="d" access="read"/>

    <!-- "kernel" for a backlight device, "direct" for a PWM channel, or "none". -->
    <property name="Drive" type="s" access="read"/>

    <!-- The backlight device, or "DEVICE:CHANNEL" with direct drive. May be empty. -->
    <property name="Backlight" type="s" access="read"/>

    <!-- Why that one was chosen, or why none was, as a phrase for people. -->
    <property name="BacklightReason" type="s" access="read"/>

    <!-- Backlight devices that no panel uses. -->
    <property name="OtherBacklights" type="as" access="read"/>

    <!-- The raw level. It follows legal writes by other programs. -->
    <property name="Brightness" type="u" access="read"/>

    <!-- The lowest raw level allowed. -->
    <property name="MinBrightness" type="u" access="read"/>

    <!-- The highest raw level allowed. -->
    <property name="MaxBrightness" type="u" access="read"/>

    <!-- The highest raw level that the device has. 0 without a backlight. -->
    <property name="FullBrightness" type="u" access="read"/>

    <!--
      Where MinBrightness comes from: "none", "datasheet", "conservative", "config", or "owner"
      for SetLimits.
    -->
    <property name="MinSource" type="s" access="read"/>

    <!-- The same for MaxBrightness. -->
    <property name="MaxSource" type="s" access="read"/>

    <!-- Perceived brightness: 0 is the dimmest level allowed and 100 the brightest. -->
    <property name="Percent" type="d" access="read"/>

    <!-- Whether the backlight is on. A compositor's DPMS is not part of this. -->
    <property name="Powered" type="b" access="read"/>

    <!--
      Why the screen is dark and how to light it, as a sentence for people. Empty if it is lit or
      about to be. It includes DPMS, for which Linux has no event, so it sends no signal.
    -->
    <property name="Darkness" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>

    <!--
      The panel's least PWM duty at the present frequency, in percent. 0 if there is no figure.
      The owner's limits do not change it.
    -->
    <property name="MinDuty" type="d" access="read"/>

    <!--
      The duty, in percent, that the GPU showed at the owner's floor when that was new. 0 if none
      is stored. Notes has a warning while the floor gives another.
    -->
    <property name="FloorDuty" type="d" access="read"/>

    <!--
      The duty, in percent, of the lowest step in the EDID's brightness table, whose layout is
      inferred. This and the next three are 0 if there is no such table.
    -->
    <property name="MakerLowestPercent" type="d" access="read"/>

    <!-- The dimmest raw level that reaches that duty, as well as DutyMapping allows. -->
    <property name="MakerLowestLevel" type="u" access="read"/>

    <!-- The luminance that the table gives for its lowest step. -->
    <property name="MakerLowestNits" type="u" access="read"/>

    <!-- The same for its top step. -->
    <property name="MakerTopNits" type="u" access="read"/>

    <!--
      How well the duty follows from the level: "exact", "bound" (at least that) or "estimate".
    -->
    <property name="DutyMapping" type="s" access="read"/>

    <!--
      The PWM duty now, in percent: read from a directly driven chip where the kernel shows it, else
      worked out from the level where DutyMapping is "exact", and otherwise read from the GPU. 0 if
      unknown or off, and while adaptive dimming is on. Hardware may change it, so it
      sends no signal.
    -->
    <property name="Duty" type="d" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>

    <!--
      The live frequency in hertz, never one that only the firmware asks for. 0 if unknown. With
      direct drive, PwmFrequencyReason says whether it is the chip's or the one requested of it.
    -->
    <property name="PwmFrequency" type="u" access="read"/>

    <!-- How it was worked out, or why it could not be, as a phrase for people. May be empty. -->
    <property name="PwmFrequencyReason" type="s" access="read"/>

    <!--
      What the firmware's video table asks for: any of "pwm_hz", "min_duty_percent" and "off_ms".
      These are the laptop maker's settings, not the panel's limits.
    -->
    <property name="Firmware" type="a{sd}" access="read"/>

    <!-- The panel's least power-off time. 0 if unknown. -->
    <property name="MinOffMs" type="u" access="read"/>

    <!--
      For "duty", "frequency" and "power_off", what is being done at this moment: "enforced",
      "corrected", "held", "audited" or "unavailable".
    -->
    <property name="Enforcement" type="a{ss}" access="read"/>

    <!--
      Whether the gate stands in front of the backlight's files: "off", "on", or "unavailable" if
      it is wanted but not in force, with the reason among Notes. Levels here are always real ones.
    -->
    <property name="Gate" type="s" access="read"/>

    <!--
      What has been chosen for the gate: "on", "off", or "auto", which leaves it off until another
      program fights the limits.
    -->
    <property name="GateMode" type="s" access="read"/>

    <!-- Illegal levels put right since this object appeared. -->
    <property name="Corrections" type="t" access="read"/>

    <!-- Why the hardware is not doing as asked. Empty when it is. -->
    <property name="Fault" type="s" access="read"/>

    <!-- Anything else that the owner should know, a sentence each. -->
    <property name="Notes" type="as" access="read"/>

    <!-- Those of Notes that say why a directly driven panel's supply stays on. -->
    <property name="SupplyNotes" type="as" access="read"/>

    <!-- Time lit, sampled once a minute. It grows all the time, so it sends no signal. -->
    <property name="LampHours" type="d" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>

    <!--
      Clamps the level to the allowed range, and returns the level applied. Never switches the
      light off, nor on after SetPower(false). Needs org.panelguard1.set-brightness.
    -->
    <method name="SetBrightness">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="level" type="u" direction="in"/>
      <arg name="applied" type="u" direction="out"/>
    </method>

    <!--
      Fades to a percent, clamped to 0 to 100, and returns the target level at once. A fade lasts
      a minute at most; another request, or another program's write, ends it. NaN and infinity are
      InvalidArgs. Needs org.panelguard1.set-brightness.
    -->
    <method name="SetPercent">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="percent" type="d" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
      <arg name="target" type="u" direction="out"/>
    </method>

    <!--
      Moves by 5 points of Percent a step, and by at least one raw level a step. Every relative
      request starts from the level at which any fade ends, leaving out any temporary dim. It never
      moves the other way, even from a level that is out of range. Needs
      org.panelguard1.set-brightness.
    -->
    <method name="Step">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="steps" type="i" direction="in"/>
      <arg name="applied" type="u" direction="out"/>
    </method>

    <!--
      Moves by any number of points, and by at least one raw level. Needs
      org.panelguard1.set-brightness.
    -->
    <method name="StepPercent">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="points" type="d" direction="in"/>
      <arg name="applied" type="u" direction="out"/>
    </method>

    <!-- StepPercent with a fade, as in SetPercent. Needs org.panelguard1.set-brightness. -->
    <method name="FadeBy">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="points" type="d" direction="in"/>
      <arg name="fade_ms" type="u" direction="in"/>
      <arg name="target" type="u" direction="out"/>
    </method>

    <!-- Moves by a number of raw levels. Needs org.panelguard1.set-brightness. -->
    <method name="StepBrightness">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="levels" type="i" direction="in"/>
      <arg name="applied" type="u" direction="out"/>
    </method>

    <!--
      Replies when done, so an early power-on replies late. Requests that overlap end in the last
      one; one that is overtaken gets an ordinary reply. NotSupported where the driver cannot
      switch the light off. A daemon that is stopped lights the panel first. Needs
      org.panelguard1.set-power.
    -->
    <method name="SetPower">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="on" type="b" direction="in"/>
    </method>

    <!--
      Direct drive only. Replies when done, and lasts until the next boot or until the config
      names another frequency. Out of range is InvalidArgs, with the range. Needs
      org.panelguard1.set-frequency.
    -->
    <method name="SetPwmFrequency">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="hz" type="u" direction="in"/>
    </method>

    <!--
      Stores the owner's limits and applies them at once. Each is a raw level ("334"), a share of
      FullBrightness ("39%"), "min", "max", "current", "none" to remove it, or "" to leave it.
      The floor may also be "maker", for MakerLowestLevel.
      IOError means that they apply but could not be stored. Needs org.panelguard1.set-limits.
    -->
    <method name="SetLimits">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="min" type="s" direction="in"/>
      <arg name="max" type="s" direction="in"/>
    </method>

    <!--
      Stores the owner's choice of light, by its name in /sys/class/backlight or /sys/class/leds.
      It goes before the config's; "auto" forgets it. IOError is as for SetLimits. Needs
      org.panelguard1.set-limits.
    -->
    <method name="SetBacklight">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="name" type="s" direction="in"/>
    </method>

    <!--
      Stores whether the gate is wanted, which overrides the config. Replies once it stands or has
      failed to, and Gate says which. NotSupported with direct drive. IOError means that the choice
      applies but could not be stored. Needs org.panelguard1.set-limits.
    -->
    <method name="SetGate">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="on" type="b" direction="in"/>
    </method>

    <!--
      SetGate for "on" and "off". "auto" forgets the stored choice and any past fight, so that the
      config decides again.
    -->
    <method name="SetGateMode">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="mode" type="s" direction="in"/>
    </method>

    <!--
      SetLimits and then SetGate(true), with one authorization. With direct drive, which needs no
      gate, it sets only the limits.
    -->
    <method name="SetGatedLimits">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="min" type="s" direction="in"/>
      <arg name="max" type="s" direction="in"/>
    </method>

    <!--
      The database entry; for a "family" match, the relative's; empty for "none". "model",
      "origin", "source" and "file" are strings, and "applies" is a boolean. Every other key, such
      as "pwm.duty_percent", is an a{sv} with "source" and either "text" or some of "min", "typ"
      and "max".
    -->
    <method name="GetSpec">
      <arg name="spec" type="a{sv}" direction="out"/>
    </method>

    <!--
      For each check its name, "pass", "fail" or "unknown", and a sentence with the figures. The
      checks are duty, frequency, power_off, mode, lamp_hours and temperature, and sleep where a
      driven panel may light up during it. Readings are at most a second old.
    -->
    <method name="Audit">
      <arg name="findings" type="a(sss)" direction="out"/>
    </method>

    <!--
      A limit was broken: "duty" by an illegal level, "power_off" by an early power-on, "sequence"
      by video to an unpowered panel. With direct drive, another program's write is "duty",
      "frequency" or "sequence". After a short burst, at most ten a second of each kind.
    -->
    <signal name="Violation">
      <arg name="kind" type="s"/>
      <arg name="detail" type="s"/>
    </signal>
  </interface>
</node>

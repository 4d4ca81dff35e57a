<?xml version="1.0" encoding="UTF-8"?>
<node>
  <!--
    At /org/panelguard1/Auto, under the name org.panelguard1.Auto on the system bus, while
    panelguard-auto runs. Anyone may read, and keep the screen awake. The methods that name an action
    are allowed as on org.panelguard1.Panel.
  -->
  <interface name="org.panelguard1.Auto">
    <!-- "awake", "dimmed" or "off"; or "inactive", with nothing to do or no way to do it. -->
    <property name="State" type="s" access="read"/>

    <!-- Why, as a phrase for people. -->
    <property name="Reason" type="s" access="read"/>

    <!-- The reason that each inhibitor gave, logind's idle inhibitors included. -->
    <property name="Inhibitors" type="as" access="read"/>

    <!-- Whether the light is followed: "on", "off" while paused, or "unset" in the config. -->
    <property name="Ambient" type="s" access="read"/>

    <!-- Where the light is read: "iio-sensor-proxy", a device's name, or empty. -->
    <property name="Sensor" type="s" access="read"/>

    <!--
      The last reading, or -1 without one that can be believed. It changes all the time, so it sends
      no signal.
    -->
    <property name="Lux" type="d" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>

    <!-- The brightness that the light calls for, or -1 before the first lasting reading. -->
    <property name="AmbientPercent" type="d" access="read"/>

    <!-- What the owner should know, a sentence each. -->
    <property name="Notes" type="as" access="read"/>

    <!-- What needs the owner's attention, a sentence each: a rejected file and the like. -->
    <property name="Problems" type="as" access="read"/>

    <!--
      Wakes the screen and keeps it awake, out of hours too, until the caller calls Uninhibit or
      leaves the bus. A second call replaces the reason. Call again when the name has a new owner.
    -->
    <method name="Inhibit">
      <arg name="reason" type="s" direction="in"/>
    </method>

    <!-- The idle time starts when the last inhibitor has gone. -->
    <method name="Uninhibit"/>

    <!--
      Counts as a touch, and replies once the screen is back. It does not light a panel that the
      owner has switched off.
    -->
    <method name="Wake">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
    </method>

    <!--
      Switches the screen off until the next touch, Wake, Inhibit, resume or opening time, whatever
      keeps it awake now. Replies once it is dark. Needs org.panelguard1.set-power.
    -->
    <method name="Sleep">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
    </method>

    <!--
      Resumes or pauses following the light. A pause leaves the level where it is, and lasts over a
      restart. Fails where the config has no [ambient]. Needs org.panelguard1.set-brightness.
    -->
    <method name="SetAmbient">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
      <arg name="on" type="b" direction="in"/>
    </method>
  </interface>
</node>

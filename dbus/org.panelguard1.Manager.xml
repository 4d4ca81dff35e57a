<?xml version="1.0" encoding="UTF-8"?>
<node>
  <!--
    At /org/panelguard1, beside org.freedesktop.DBus.ObjectManager, under the name
    org.panelguard1 on the system bus.
  -->
  <interface name="org.panelguard1.Manager">
    <!-- The daemon's version. -->
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>

    <!-- One object for each panel, in the order of their connectors' names. -->
    <property name="Panels" type="ao" access="read"/>

    <!-- What needs the owner's attention, a sentence each: rejected files and the like. -->
    <property name="Problems" type="as" access="read"/>

    <!-- What needs no attention, a sentence each: a section whose monitor is unplugged. -->
    <property name="Notes" type="as" access="read"/>

    <!-- While there is no panel: what the machine has and what to add, as lines to print. -->
    <property name="Advice" type="as" access="read"/>

    <!--
      Reads the config and the database again. A bad file does not fail the call: it keeps its
      last good version, and is named in Problems. Needs org.panelguard1.reload.
    -->
    <method name="Reload">
      <annotation name="org.freedesktop.DBus.Method.Async" value="server"/>
    </method>

    <!-- An allowed call of Reload has come. panelguard-auto then reads its own file again. -->
    <signal name="Reloading"/>
  </interface>
</node>

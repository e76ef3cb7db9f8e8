<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="neiro" tests="2" failures="0" errors="0">
    <testcase classname="timbre" name="sounds/bell.score"/>
    <testcase classname="timbre" name="sounds/reed.score"/>
  </testsuite>
</testsuites>

<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>// A lift that keeps its direction while there are calls ahead.
const int FLOORS = 3;
typedef int[0, FLOORS - 1] floor_t;

bool wanted[floor_t];
broadcast chan call[floor_t], open[floor_t];
urgent broadcast chan wake;</declaration>
  <template>
    <name>Passenger</name>
    <parameter>const floor_t home</parameter>
    <declaration>clock away;</declaration>
    <location id="id0" x="0" y="0"><name x="-60" y="-10">Away</name></location>
    <location id="id1" x="300" y="0"><name x="320" y="-10">Waiting</name></location>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/><target ref="id1"/>
      <label kind="guard" x="80" y="-60">away &gt;= 10</label>
      <label kind="synchronisation" x="80" y="-43">call[home]!</label>
      <label kind="assignment" x="80" y="-26">wanted[home] = true</label>
    </transition>
    <transition>
      <source ref="id1"/><target ref="id0"/>
      <label kind="synchronisation" x="110" y="70">open[home]?</label>
      <label kind="assignment" x="110" y="87">away = 0</label>
      <nail x="150" y="60"/>
    </transition>
  </template>
  <template>
    <name>Lift</name>
    <declaration>clock x;
floor_t level = 0;
bool up = true;

bool call_ahead() {
    return exists (f : floor_t) wanted[f] &amp;&amp; (up ? f &gt; level : f &lt; level);
}

void steer() {
    if (!call_ahead()) up = !up;
}</declaration>
    <location id="id2" x="0" y="0"><name x="-50" y="-10">Idle</name></location>
    <location id="id3" x="320" y="0"><name x="300" y="-35">Decide</name><committed/></location>
    <location id="id4" x="640" y="0">
      <name x="660" y="-20">Moving</name>
      <label kind="invariant" x="660" y="0">x &lt;= 5</label>
    </location>
    <location id="id5" x="160" y="180">
      <name x="140" y="200">Open</name>
      <label kind="invariant" x="140" y="217">x &lt;= 4</label>
    </location>
    <init ref="id2"/>
    <transition>
      <source ref="id2"/><target ref="id3"/>
      <label kind="guard" x="50" y="-43">exists (f : floor_t) wanted[f]</label>
      <label kind="synchronisation" x="50" y="-26">wake!</label>
    </transition>
    <transition>
      <source ref="id3"/><target ref="id4"/>
      <label kind="guard" x="420" y="-43">!wanted[level]</label>
      <label kind="assignment" x="420" y="-26">steer(), x = 0</label>
    </transition>
    <transition>
      <source ref="id4"/><target ref="id3"/>
      <label kind="guard" x="450" y="65">x &gt;= 4</label>
      <label kind="assignment" x="450" y="82">level += up ? 1 : -1</label>
      <nail x="480" y="60"/>
    </transition>
    <transition>
      <source ref="id3"/><target ref="id5"/>
      <label kind="guard" x="240" y="105">wanted[level]</label>
      <label kind="synchronisation" x="240" y="122">open[level]!</label>
      <label kind="assignment" x="240" y="139">wanted[level] = false, x = 0</label>
    </transition>
    <transition>
      <source ref="id5"/><target ref="id2"/>
      <label kind="guard" x="20" y="90">x &gt;= 3</label>
    </transition>
  </template>
  <system>system Passenger, Lift;</system>
</nta>

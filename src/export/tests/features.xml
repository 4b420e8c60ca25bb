<?xml version="1.0" encoding="utf-8"?>
<!-- Functions with effects, tables, an urgent channel, a broadcast and a committed location. -->
<nta>
<declaration>
const int delay[3] = {1, 3, 2};
int[0, 2] queue[3];
int[0, 3] length;
int[0, 2] n;
chan p;
urgent chan q;
broadcast chan r;
int advance() { n = (n + 1) % 3; return n; }
void push(int[0, 2] item) { queue[length++] = item; }
void pop() {
    int i = 0;
    length--;
    while (i &lt; length &amp;&amp; advance() &gt;= 0) { queue[i] = queue[i + 1]; i++; }
    queue[i] = 0;
}
</declaration>
<template><name>Producer</name><declaration>clock x;</declaration>
<location id="a"><name>idle</name><label kind="invariant">x &lt;= delay[n]</label></location>
<location id="b"><name>sent</name><committed/></location>
<init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="guard">x &gt;= (delay[n] &lt;? 2) &amp;&amp; length &lt; 2</label>
<label kind="synchronisation">p!</label><label kind="assignment">push(n &gt;? advance()), x = 0</label></transition>
<transition><source ref="b"/><target ref="a"/><label kind="guard">n == 0 || n == 2</label><label kind="synchronisation">r!</label></transition>
<transition><source ref="b"/><target ref="a"/><label kind="guard">n == 1</label></transition>
<transition><source ref="a"/><target ref="a"/><label kind="guard">length &gt; 0 &amp;&amp; queue[length - 1] != 1 || length == 2</label>
<label kind="synchronisation">q!</label><label kind="assignment">pop(), x = 0</label></transition>
</template>
<template><name>Consumer</name><declaration>clock y;</declaration>
<location id="c"><name>free</name></location>
<location id="d"><name>held</name><label kind="invariant">y &lt;= 2</label></location>
<init ref="c"/>
<transition><source ref="c"/><target ref="c"/><label kind="synchronisation">p?</label></transition>
<transition><source ref="c"/><target ref="c"/><label kind="synchronisation">q?</label></transition>
<transition><source ref="c"/><target ref="d"/><label kind="synchronisation">r?</label><label kind="assignment">y = 1</label></transition>
<transition><source ref="d"/><target ref="c"/><label kind="guard">y &gt; 1</label></transition>
</template>
<system>system Producer, Consumer;</system>
</nta>

<?xml version="1.0" encoding="utf-8"?>
<interlinear-text>
  <item type="title">Nets</item>
  <item type="media">nets.mov</item>
  <phrases>
    <phrase>
      <item type="gls">My net tore.</item>
      <words>
        <word><item type="txt">Nuvëk</item><morphemes>
          <morph type="prefix"><item type="txt">nu</item><item type="gls">1SG</item></morph>
          <morph><item type="txt">vëk</item><item type="gls">net</item><item type="pos">n</item></morph>
        </morphemes></word>
        <word><item type="txt">keriš.</item><morphemes>
          <morph type="prefix"><item type="txt">ke</item><item type="gls">PST</item></morph>
          <morph><item type="txt">riš</item><item type="gls">tear</item></morph>
        </morphemes></word>
      </words>
    </phrase>
    <phrase><item type="gls">(laughter)</item><words/></phrase>
  </phrases>
</interlinear-text>

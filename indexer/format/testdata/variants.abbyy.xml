<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader10-schema-v1.xml">
 <page width="800" height="600" resolution="300"><block blockType="Text"><region><rect l="0" t="0" r="1" b="1"/></region><text><par>
  <line l="10" t="10" r="200" b="50"><formatting lang="ChineseTaiwan">
   <charParams l="10" t="10" r="50" b="50" charConfidence="-1">鐵</charParams>
   <charParams l="50" t="10" r="90" b="50" charConfidence="50">跆<charRecVariants><charRecVariant charConfidence="25">路</charRecVariant></charRecVariants></charParams>
   <charParams l="90" t="10" r="100" b="50"> </charParams>
   <wordRecVariants><wordRecVariant><variantText>car¬<charParams>c</charParams></variantText></wordRecVariant></wordRecVariants>
   <charParams l="100" t="10" r="130" b="50">c</charParams><charParams l="130" t="10" r="160" b="50">a</charParams>
   </formatting><formatting lang="EnglishUnitedStates" italic="1"><charParams l="160" t="10" r="190" b="50">p</charParams><charParams l="190" t="10" r="200" b="50">¬</charParams>
  </formatting></line>
 </par></text></block></page>
 <page width="800" height="600"><block blockType="Table"><row><cell><text><par>
  <line l="10" t="10" r="300" b="50"><formatting>tain of the </formatting><formatting bold="1">fl</formatting><formatting>eet</formatting></line>
 </par></text></cell></row></block></page>
</document>

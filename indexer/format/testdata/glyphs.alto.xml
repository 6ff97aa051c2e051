<?xml version="1.0" encoding="UTF-8"?>
<a:alto xmlns:a="http://www.loc.gov/standards/alto/ns-v4#">
 <a:Description><a:MeasurementUnit>mm10</a:MeasurementUnit></a:Description>
 <a:Layout><a:Page ID="p" PHYSICAL_IMG_NR="1" WIDTH="2100" HEIGHT="2970"><a:PrintSpace>
  <a:TextBlock ID="second">
   <a:TextLine HPOS="100" VPOS="300" WIDTH="400" HEIGHT="50">
    <a:String CONTENT="ment" SUBS_TYPE="HypPart2" SUBS_CONTENT="government" HPOS="100" VPOS="300" WIDTH="150" HEIGHT="50" CC="0055"/><a:SP/>
    <a:String CONTENT="rnill" HPOS="300" VPOS="300" WIDTH="200" HEIGHT="50"><a:ALTERNATIVE>mill</a:ALTERNATIVE></a:String>
   </a:TextLine>
  </a:TextBlock>
  <a:TextBlock ID="first" IDNEXT="second">
   <a:TextLine HPOS="100" VPOS="100" WIDTH="500" HEIGHT="50">
    <a:String CONTENT="台渴" HPOS="100" VPOS="100" WIDTH="100" HEIGHT="50" WC="0.5">
     <a:Glyph CONTENT="台" HPOS="100" VPOS="100" WIDTH="50" HEIGHT="50"/>
     <a:Glyph CONTENT="渴" HPOS="150" VPOS="100" WIDTH="50" HEIGHT="50" GC="0.5"><a:Variant CONTENT="喝" VC="0.125"/><a:Variant VC="0.25">湾</a:Variant></a:Glyph>
    </a:String><a:SP/>
    <a:String CONTENT="govern" SUBS_TYPE="HypPart1" SUBS_CONTENT="government" HPOS="300" VPOS="100" WIDTH="280" HEIGHT="50"/>
    <a:HYP CONTENT="-" HPOS="580" VPOS="120" WIDTH="20"/>
   </a:TextLine>
  </a:TextBlock>
 </a:PrintSpace></a:Page></a:Layout>
</a:alto>

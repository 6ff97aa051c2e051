<?xml version="1.0" encoding="UTF-8"?>
<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
 <Page imageFilename="levels.png" imageWidth="800" imageHeight="600">
  <ReadingOrder><OrderedGroup id="g">
   <RegionRefIndexed index="10" regionRef="regionOnly"/>
   <OrderedGroupIndexed id="h" index="2"><RegionRefIndexed index="1" regionRef="table"/><RegionRefIndexed index="0" regionRef="everyLevel"/></OrderedGroupIndexed>
  </OrderedGroup></ReadingOrder>
  <TextRegion id="unlisted"><TextLine id="u"><Word id="w"><Glyph id="x"><TextEquiv><Unicode>7</Unicode></TextEquiv></Glyph></Word></TextLine></TextRegion>
  <TextRegion id="regionOnly"><Coords><Point x="10" y="300"/><Point x="500" y="400"/></Coords><TextEquiv><Unicode>only the
region</Unicode></TextEquiv></TextRegion>
  <TableRegion id="table"><TextRegion id="cell"><TextLine id="c"><Coords points="10,200 90,200 90,240 10,240"/>
   <TextEquiv index="1"><Unicode>tbe cell</Unicode></TextEquiv><TextEquiv index="0" conf="0.75"><Unicode>the cell</Unicode></TextEquiv>
  </TextLine></TextRegion></TableRegion>
  <TextRegion id="everyLevel">
   <TextLine id="l"><Coords points="10,10 300,10 300,50 10,50"/>
    <Word id="w1"><Coords points="10,10 60,10 60,50 10,50"/>
     <Glyph id="g1"><TextEquiv index="0" conf="0.5"><Unicode>O</Unicode></TextEquiv><TextEquiv index="1" conf="0.25"><Unicode>Q</Unicode></TextEquiv></Glyph>
     <Glyph id="g2"><TextEquiv><Unicode>n</Unicode></TextEquiv></Glyph>
     <TextEquiv><Unicode>On</Unicode></TextEquiv></Word>
    <Word id="w2"><Coords points="70,10 150,10 150,50 70,50"/><TextEquiv><Unicode>tbe</Unicode></TextEquiv></Word>
    <Word id="w3"><Coords points="160,10 300,10 300,50 160,50"/><TextEquiv><Unicode>quay</Unicode></TextEquiv></Word>
    <TextEquiv><Unicode>On the quay</Unicode></TextEquiv>
   </TextLine>
   <TextEquiv><Unicode>On the quay</Unicode></TextEquiv>
  </TextRegion>
 </Page>
</PcGts>

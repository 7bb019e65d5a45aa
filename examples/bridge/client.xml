<?xml version="1.0" encoding="UTF-8"?>
<!-- A client's own profile, in the official format. -->
<profile>
  <name>Bridge handover</name>
  <version>1</version>
  <queryConfiguration>
    <defaultPrefixes><![CDATA[
      PREFIX cbim: <http://www.coinsweb.nl/cbim-2.0.rdf#>
      PREFIX otl: <http://example.org/otl#>
      PREFIX owl: <http://www.w3.org/2002/07/owl#>
    ]]></defaultPrefixes>
  </queryConfiguration>
  <bundles>
    <bundle type="inference" reference="inverses">
      <queries>
        <query reference="inverse">
          <description>A property's inverse leads back.</description>
          <sparql><![CDATA[
            INSERT { GRAPH ${INSTANCE_UNION_GRAPH} { ?value ?inverse ?this } }
            WHERE {
              GRAPH ${SCHEMA_UNION_GRAPH} { ?property owl:inverseOf ?inverse }
              GRAPH ${INSTANCE_UNION_GRAPH} { ?this ?property ?value }
            }
          ]]></sparql>
        </query>
      </queries>
    </bundle>
    <bundle type="validation" reference="demands">
      <queries>
        <query reference="total-length">
          <description>The live spans of a bridge are at least 80 metres together.</description>
          <resultFormat>${this} spans only ${total} metres.</resultFormat>
          <sparql><![CDATA[
            SELECT ?this (SUM(COALESCE(?length, 0)) AS ?total)
            WHERE { GRAPH ${INSTANCE_UNION_GRAPH} {
              ?this a otl:Bridge .
              OPTIONAL {
                ?this otl:part/otl:span ?span . ?span otl:length ?length .
                FILTER NOT EXISTS { ?span a cbim:ExpiredEntity }
              }
            } }
            GROUP BY ?this HAVING (SUM(COALESCE(?length, 0)) < 80)
          ]]></sparql>
        </query>
      </queries>
    </bundle>
  </bundles>
</profile>

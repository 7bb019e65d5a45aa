# The SPARQL twin of strict/membership.lp and strict/facets.lp.
#
# A query cannot follow classes to any depth, so these bundles write down what they find, under
# predicates of their own. Each section in lower case is one bundle. The class is always the
# subject, since the term may be a literal. ${DATA} is the graph that is checked.

## LISTS
rdf:rest*/rdf:first

## OPTION
{ GRAPH ${AXIOMS} { ?class owl:unionOf ?list . ?list ${LISTS} ?part } }
UNION { GRAPH ${AXIOMS} { ?class a rdfs:Datatype ; owl:equivalentClass ?part } }

## VALUE_UNDER
GRAPH ${BOTH} { ?class twin:askedOf ?term }
GRAPH ${AXIOMS} { ?class owl:onProperty ?property }
{ GRAPH ${MODEL} { ?term ?property ?value } }
UNION { GRAPH ${LIBRARY} { ?term ?property ?value } }
UNION {
  GRAPH ${AXIOMS} { ?property owl:inverseOf ?forward }
  { GRAPH ${MODEL} { ?value ?forward ?term } } UNION { GRAPH ${LIBRARY} { ?value ?forward ?term } }
  FILTER (isBlank(?property))
}

## QUALIFIER
owl:onClass|owl:onDataRange

## FILLER
owl:allValuesFrom|owl:someValuesFrom|${QUALIFIER}

## COMPLEMENT
owl:complementOf|owl:datatypeComplementOf

## how classes are built
INSERT { GRAPH ${BOTH} { ?class twin:part ?part } }
WHERE {
  ${OPTION}
  UNION { GRAPH ${AXIOMS} { ?class owl:intersectionOf ?list . ?list ${LISTS} ?part } }
  UNION { GRAPH ${AXIOMS} { ?class owl:onDatatype ?part } }
} ;
INSERT { GRAPH ${BOTH} { ?class twin:isNotPlain true } }
WHERE {
  { GRAPH ${AXIOMS} { ?class owl:onProperty|${COMPLEMENT} [] } }
  UNION { GRAPH ${BOTH} { ?class twin:part/twin:isNotPlain true } }
} ;
INSERT { GRAPH ${BOTH} { ?class twin:isUndecided true } }
WHERE {
  {
    GRAPH ${AXIOMS} { ?class ${COMPLEMENT}|owl:allValuesFrom|${QUALIFIER} ?inner }
    GRAPH ${BOTH} { ?inner twin:isNotPlain true }
  } UNION {
    { GRAPH ${AXIOMS} { ?class owl:someValuesFrom ?inner } }
    UNION { GRAPH ${BOTH} { ?class twin:part ?inner } }
    GRAPH ${BOTH} { ?inner twin:isUndecided true }
  }
}

## ASK
INSERT { GRAPH ${BOTH} { ?asked twin:askedOf ?value } }

## what is asked
INSERT { GRAPH ${BOTH} { ?class twin:askedOf ?this } }
WHERE {
  {
    GRAPH ${AXIOMS} { ?property rdfs:domain ?class }
    ${HAS_VALUE}
  } UNION {
    GRAPH ${AXIOMS} { ?type owl:unionOf/${LISTS}|owl:complementOf ?class }
    GRAPH ${DATA} { ?this a ?type }
  } UNION {
    GRAPH ${AXIOMS} { ?type a rdfs:Datatype ; owl:equivalentClass ?class }
    GRAPH ${DATA} { ?this a ?type }
  }
} ;
${ASK}
WHERE {
  GRAPH ${AXIOMS} { ?property rdfs:range ?asked }
  ${HAS_VALUE}
} ;
${ASK}
WHERE {
  GRAPH ${AXIOMS} { ?restriction ${FILLER} ?asked }
  ${SUBJECT_TO}
  ${HAS_VALUE}
} ;
${ASK}
WHERE {
  GRAPH ${BOTH} { ?class twin:askedOf ?value }
  { GRAPH ${BOTH} { ?class twin:part ?asked } }
  UNION { GRAPH ${AXIOMS} { ?class ${COMPLEMENT} ?asked } }
} ;
${ASK}
WHERE {
  GRAPH ${AXIOMS} { ?class ${FILLER} ?asked }
  ${VALUE_UNDER}
}

## ASKED
GRAPH ${BOTH} { ?class twin:askedOf ?term }

## PLAINLY
INSERT { GRAPH ${BOTH} { ?class twin:plainlyHas ?term } }

## UNSIGNED
xsd:unsignedInt xsd:unsignedShort xsd:unsignedByte

## WHOLE
xsd:long xsd:int xsd:short xsd:byte xsd:nonPositiveInteger xsd:negativeInteger
xsd:nonNegativeInteger xsd:positiveInteger xsd:unsignedLong ${UNSIGNED}

## BREAKS
INSERT { GRAPH ${BOTH} { ?class twin:refuses ?term } }
WHERE {
  GRAPH ${AXIOMS} { ?class owl:withRestrictions ?list . ?list ${LISTS} ?entry }
  ${ASKED}

## broken facets
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:minInclusive ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(?term >= ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:minExclusive ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(?term > ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:maxInclusive ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(?term <= ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:maxExclusive ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(?term < ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:length ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(STRLEN(STR(?term)) = ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:minLength ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(STRLEN(STR(?term)) >= ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:maxLength ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(STRLEN(STR(?term)) <= ?limit, false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry xsd:pattern ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(REGEX(STR(?term), CONCAT("^(", STR(?limit), ")$")), false))
} ;
${BREAKS}
  GRAPH ${AXIOMS} { ?entry rdf:langRange ?limit }
  FILTER (!isLiteral(?term) || !COALESCE(LANGMATCHES(LANG(?term), STR(?limit)), false))
}

## plain membership
${PLAINLY}
WHERE { GRAPH ${BOTH} { ?class twin:askedOf ?term . ?term a ?class } } ;
${PLAINLY}
WHERE {
  VALUES (?kind ?class) {
    (owl:Class rdfs:Class) (owl:Restriction rdfs:Class) (rdfs:Datatype rdfs:Class)
    (owl:ObjectProperty rdf:Property) (owl:DatatypeProperty rdf:Property)
    (owl:AnnotationProperty rdf:Property)
  }
  GRAPH ${BOTH} { ?class twin:askedOf ?term . ?term a ?kind }
} ;
${PLAINLY}
WHERE {
  ${ASKED}
  FILTER (
    ?class IN (owl:Thing, rdfs:Resource)
    || isLiteral(?term) && ?class IN (rdfs:Literal, DATATYPE(?term))
    || ?class = rdf:PlainLiteral && DATATYPE(?term) = rdf:langString
  )
} ;
${PLAINLY}
WHERE {
  {
    VALUES ?class { owl:real owl:rational }
    VALUES ?own { xsd:decimal xsd:integer ${WHOLE} }
  } UNION {
    VALUES ?class { xsd:decimal xsd:integer }
    VALUES ?own { xsd:integer ${WHOLE} }
  } UNION {
    VALUES ?class { xsd:nonNegativeInteger }
    VALUES ?own { xsd:positiveInteger xsd:unsignedLong ${UNSIGNED} }
  } UNION {
    VALUES ?class { xsd:unsignedLong }
    VALUES ?own { ${UNSIGNED} }
  } UNION {
    VALUES ?class { rdf:PlainLiteral xsd:string xsd:normalizedString xsd:token }
    VALUES ?own { xsd:token xsd:language xsd:NMTOKEN xsd:Name xsd:NCName }
  } UNION {
    VALUES (?class ?own) {
      (xsd:long xsd:int) (xsd:long xsd:short) (xsd:long xsd:byte)
      (xsd:int xsd:short) (xsd:int xsd:byte) (xsd:short xsd:byte)
      (xsd:nonPositiveInteger xsd:negativeInteger)
      (xsd:unsignedInt xsd:unsignedShort) (xsd:unsignedInt xsd:unsignedByte)
      (xsd:unsignedShort xsd:unsignedByte)
      (rdf:PlainLiteral xsd:string) (rdf:PlainLiteral xsd:normalizedString)
      (xsd:string xsd:normalizedString) (xsd:Name xsd:NCName)
      (xsd:dateTime xsd:dateTimeStamp)
      (xsd:duration xsd:yearMonthDuration) (xsd:duration xsd:dayTimeDuration)
    }
  }
  ${ASKED}
  FILTER (DATATYPE(?term) = ?own)
} ;
${PLAINLY}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:oneOf ?list . ?list ${LISTS} ?term }
  ${ASKED}
} ;
${PLAINLY}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:onDatatype ?base }
  GRAPH ${BOTH} { ?class twin:askedOf ?term . ?base twin:plainlyHas ?term }
  FILTER NOT EXISTS { GRAPH ${BOTH} { ?class twin:refuses ?term } }
} ;
${PLAINLY}
WHERE {
  ${OPTION}
  GRAPH ${BOTH} { ?class twin:askedOf ?term . ?part twin:plainlyHas ?term }
} ;
INSERT { GRAPH ${BOTH} { ?cell twin:allPlainlyHave ?term } }
WHERE {
  GRAPH ${AXIOMS} { ?cell rdf:first ?member }
  GRAPH ${BOTH} { ?member twin:plainlyHas ?term }
  { GRAPH ${AXIOMS} { ?cell rdf:rest rdf:nil } }
  UNION { GRAPH ${AXIOMS} { ?cell rdf:rest ?next } GRAPH ${BOTH} { ?next twin:allPlainlyHave ?term } }
} ;
${PLAINLY}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:intersectionOf ?list }
  GRAPH ${BOTH} { ?class twin:askedOf ?term . ?list twin:allPlainlyHave ?term }
}

## LEAST
owl:minCardinality|owl:cardinality|owl:minQualifiedCardinality|owl:qualifiedCardinality

## MOST
owl:maxCardinality|owl:cardinality|owl:maxQualifiedCardinality|owl:qualifiedCardinality

## REFUSE
INSERT { GRAPH ${BOTH} { ?class twin:valuesRefuse ?term } }

## broken restrictions
${REFUSE}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:allValuesFrom ?filler }
  ${VALUE_UNDER}
  FILTER NOT EXISTS { GRAPH ${BOTH} { ?filler twin:plainlyHas ?value } }
} ;
INSERT { GRAPH ${BOTH} { ?class twin:countRefuses ?term } }
WHERE {
  {
    SELECT ?class ?term (COUNT(DISTINCT ?value) AS ?count) WHERE {
      ${ASKED}
      OPTIONAL {
        ${VALUE_UNDER}
        FILTER NOT EXISTS { GRAPH ${BOTH} { ?value a cbim:ExpiredEntity } }
        FILTER NOT EXISTS {
          GRAPH ${AXIOMS} { ?class ${QUALIFIER} ?filler }
          FILTER NOT EXISTS { GRAPH ${BOTH} { ?filler twin:plainlyHas ?value } }
        }
      }
    } GROUP BY ?class ?term
  }
  { GRAPH ${AXIOMS} { ?class ${LEAST} ?least } } UNION { GRAPH ${AXIOMS} { ?class ${MOST} ?most } }
  FILTER (?count < xsd:integer(?least) || ?count > xsd:integer(?most))
}

## MEETS
INSERT { GRAPH ${BOTH} { ?class twin:has ?term } }

## membership
${MEETS}
WHERE { GRAPH ${BOTH} { ?class twin:plainlyHas ?term } } ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class ${COMPLEMENT} ?other }
  ${ASKED}
  FILTER NOT EXISTS { GRAPH ${BOTH} { ?other twin:plainlyHas ?term } }
} ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:hasValue ?value }
  ${VALUE_UNDER}
} ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:hasSelf [] }
  ${VALUE_UNDER}
  FILTER (sameTerm(?term, ?value))
} ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:someValuesFrom ?filler }
  ${VALUE_UNDER}
  GRAPH ${BOTH} { ?filler twin:has ?value }
} ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:allValuesFrom [] }
  ${ASKED}
  FILTER NOT EXISTS { GRAPH ${BOTH} { ?class twin:valuesRefuse ?term } }
} ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class ${LEAST}|${MOST} ?literal }
  ${ASKED}
  FILTER (isNumeric(xsd:integer(?literal)))
  FILTER NOT EXISTS { GRAPH ${BOTH} { ?class twin:countRefuses ?term } }
} ;
${MEETS}
WHERE {
  ${OPTION}
  GRAPH ${BOTH} { ?class twin:askedOf ?term . ?part twin:has ?term }
} ;
INSERT { GRAPH ${BOTH} { ?cell twin:allHave ?term } }
WHERE {
  GRAPH ${AXIOMS} { ?cell rdf:first ?member }
  GRAPH ${BOTH} { ?member twin:has ?term }
  { GRAPH ${AXIOMS} { ?cell rdf:rest rdf:nil } }
  UNION { GRAPH ${AXIOMS} { ?cell rdf:rest ?next } GRAPH ${BOTH} { ?next twin:allHave ?term } }
} ;
${MEETS}
WHERE {
  GRAPH ${AXIOMS} { ?class owl:intersectionOf ?list }
  GRAPH ${BOTH} { ?class twin:askedOf ?term . ?list twin:allHave ?term }
}

## DECIMAL
[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)

## FLOATING
${DECIMAL}([eE][+-]?[0-9]+)?|[+-]?INF|NaN

## YEAR
-?([1-9][0-9]*)?[0-9]{4}

## MONTH
(0[1-9]|1[0-2])

## MONTH_DAY
(${MONTH}-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)

## LEAP_YEAR
-?([1-9][0-9]*)?([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)

## DATE
(${YEAR}-${MONTH_DAY}|${LEAP_YEAR}-02-29)

## TIME
(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]+)?|24:00:00([.]0+)?)

## ZONE
(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))

## MONTHS
([0-9]+Y([0-9]+M)?|[0-9]+M)

## SECONDS
[0-9]+([.][0-9]+)?S

## CLOCK
T([0-9]+H([0-9]+M)?(${SECONDS})?|[0-9]+M(${SECONDS})?|${SECONDS})

## DAYS
([0-9]+D(${CLOCK})?|${CLOCK})

## LETTER
A-Za-z_À-ÖØ-öø-˿Ͱ-ͽͿ-῿Ⰰ-⿯、-힣

## SIXTY_FOUR
[A-Za-z0-9+/] ?

## PADDED
(${SIXTY_FOUR}){2}[AEIMQUYcgkosw048] ?=|${SIXTY_FOUR}[AQgw] ?= ?=

## misspelt literals
# No pattern tells whether XML is well-formed, so rdf:XMLLiteral is left out.
INSERT { GRAPH ${BOTH} { ?datatype twin:misspeltIn ?value } }
WHERE {
  GRAPH ${BOTH} { [] ?property ?value }
  BIND (DATATYPE(?value) AS ?datatype)
  {
    VALUES (?datatype ?spelling) {
      (xsd:boolean "true|false|0|1")
      (xsd:decimal "${DECIMAL}")
      (xsd:float "${FLOATING}")
      (xsd:double "${FLOATING}")
      (xsd:dateTime "${DATE}T${TIME}${ZONE}?")
      (xsd:dateTimeStamp "${DATE}T${TIME}${ZONE}")
      (xsd:date "${DATE}${ZONE}?")
      (xsd:time "${TIME}${ZONE}?")
      (xsd:gYear "${YEAR}${ZONE}?")
      (xsd:gYearMonth "${YEAR}-${MONTH}${ZONE}?")
      (xsd:gMonth "--${MONTH}${ZONE}?")
      (xsd:gMonthDay "--(${MONTH_DAY}|02-29)${ZONE}?")
      (xsd:gDay "---(0[1-9]|[12][0-9]|3[01])${ZONE}?")
      (xsd:duration "-?P(${MONTHS}${DAYS}?|${DAYS})")
      (xsd:yearMonthDuration "-?P${MONTHS}")
      (xsd:dayTimeDuration "-?P${DAYS}")
      (xsd:hexBinary "([0-9A-Fa-f]{2})*")
      (xsd:base64Binary "((${SIXTY_FOUR}){4})*(${PADDED})?")
      (xsd:normalizedString "[^\t\n\r]*")
      (xsd:token "([^\t\n\r ]+( [^\t\n\r ]+)*)?")
      (xsd:language "[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*")
      (xsd:NMTOKEN "[${LETTER}:.0-9·-]+")
      (xsd:Name "[${LETTER}:][${LETTER}:.0-9·-]*")
      (xsd:NCName "[${LETTER}][${LETTER}.0-9·-]*")
    }
  } UNION {
    VALUES (?datatype ?least ?most) {
      (xsd:integer UNDEF UNDEF)
      (xsd:nonNegativeInteger 0 UNDEF) (xsd:positiveInteger 1 UNDEF)
      (xsd:nonPositiveInteger UNDEF 0) (xsd:negativeInteger UNDEF -1)
      (xsd:long -9223372036854775808.0 9223372036854775807.0)
      (xsd:int -2147483648 2147483647) (xsd:short -32768 32767) (xsd:byte -128 127)
      (xsd:unsignedLong 0 18446744073709551615.0)
      (xsd:unsignedInt 0 4294967295) (xsd:unsignedShort 0 65535) (xsd:unsignedByte 0 255)
    }
    BIND ("[+-]?[0-9]+" AS ?spelling)
  }
  FILTER (isLiteral(?value))
  FILTER (
    !REGEX(STR(?value), CONCAT("^(", ?spelling, ")$"))
    || ${NUMBER} < ?least
    || ${NUMBER} > ?most
  )
}

## NUMBER
COALESCE(xsd:decimal(STR(?value)), xsd:double(STR(?value)))

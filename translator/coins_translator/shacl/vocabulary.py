"""The terms of SHACL, by their local names."""

TARGETS = ("targetNode", "targetClass", "targetSubjectsOf", "targetObjectsOf")
RANGES = {"minExclusive": ">", "minInclusive": ">=", "maxExclusive": "<", "maxInclusive": "<="}
LENGTHS = {"minLength": ">=", "maxLength": "<="}
ORDERS = {"lessThan": "<", "lessThanOrEquals": "<="}
COUNTS = ("minCount", "maxCount")
QUALIFIED = ("qualifiedMinCount", "qualifiedMaxCount")
SHAPE_LISTS = ("and", "or", "xone")
NODE_KINDS = {
    "IRI": "<",
    "BlankNode": "_",
    "Literal": '"',
    "BlankNodeOrIRI": "_<",
    "BlankNodeOrLiteral": '_"',
    "IRIOrLiteral": '<"',
}
"""How a term of each kind can begin."""
TESTS = ("datatype", "nodeKind", "pattern", "languageIn", *RANGES, *LENGTHS)
"""What a term meets or not, whatever else the data holds."""

REPEATABLE = (
    *("class", "equals", "disjoint", "hasValue", *ORDERS, *RANGES, "pattern"),
    *("node", "property", "not", *SHAPE_LISTS, "sparql", "expression"),
)
SINGLE = (
    *("datatype", "nodeKind", *COUNTS, *LENGTHS),
    *("languageIn", "uniqueLang", "in", "closed", *QUALIFIED),
)
"""With those that can be repeated, the parameters that each make a constraint."""
COMPANIONS = {
    "flags": ("pattern",),
    "ignoredProperties": ("closed",),
    "qualifiedValueShape": QUALIFIED,
    "qualifiedValueShapesDisjoint": ("qualifiedValueShape",),
    **dict.fromkeys(QUALIFIED, ("qualifiedValueShape",)),
}
"""Parameters that mean nothing without one of some others."""
NEEDING_A_PATH = (*COUNTS, *ORDERS, "uniqueLang", "qualifiedValueShape")

UNSUPPORTED = {
    "js": "SHACL-JS",
    **dict.fromkeys(
        (
            *("targetWhere", "singleLine", "memberShape", "minListLength", "maxListLength"),
            *("uniqueMembers", "someValue", "subsetOf", "rootClass", "uniqueValuesFor"),
            *("reifierShape", "reificationRequired", "nodeByExpression"),
        ),
        "SHACL 1.2",
    ),
}
DASH = "<http://datashapes.org/dash#"
DASH_FORMS = (
    "editor",
    "viewer",
    "propertyRole",
    "hidden",
    "readOnly",
    "applicableToClass",
    "abstract",
    "apiStatus",
    "indexed",
    "composite",
    "defaultViewForRole",
    "facet",
)
"""Shapes often use DASH without declaring its components. These of its terms constrain nothing."""
OF_SHAPES = frozenset(
    (*TARGETS, "target", "rule", "values", *REPEATABLE, *SINGLE, *COMPANIONS, *UNSUPPORTED)
)
"""Whatever has one of these properties is a shape."""

PATHS = {
    "alternativePath": "|",
    "inversePath": "^",
    "zeroOrMorePath": "*",
    "oneOrMorePath": "+",
    "zeroOrOnePath": "?",
}
BESIDE_CONSTRAINTS = (
    *("path", "severity", "message", "deactivated", "name", "description", "order", "group"),
    *("defaultValue", "optional", "labelTemplate", "declare", "prefixes"),
    *("agentInstruction", "codeIdentifier", "formalized", "intent", "unit"),
)
"""What else a shape may have."""
PROPERTIES = frozenset(
    (
        *(*OF_SHAPES, *PATHS, *BESIDE_CONSTRAINTS),
        *("select", "ask", "construct", "update", "prefix", "namespace", "parameter"),
        *("validator", "nodeValidator", "propertyValidator", "entailment"),
        *("shapesGraph", "suggestedShapesGraph", "shapesGraphWellFormed"),
        *("conforms", "result", "focusNode", "value", "detail", "resultPath", "resultMessage"),
        *("resultSeverity", "sourceShape", "sourceConstraint", "sourceConstraintComponent"),
        *("returnType", "condition", "subject", "predicate", "object", "filterShape", "nodes"),
        *("intersection", "union", "resultAnnotation", "annotationProperty", "annotationValue"),
        *("annotationVarName", "jsFunctionName", "jsLibrary", "jsLibraryURL"),
        *("exists", "if", "then", "else", "minus", "distinct", "count", "min", "max", "sum"),
        *("groupConcat", "separator", "orderBy", "desc", "limit", "offset", "sparqlExpr"),
        *("conformanceDisallows", "usedDataGraph", "usedShapesGraph"),
    )
)
CLASSES = frozenset(
    (
        *("Shape", "NodeShape", "PropertyShape", "PropertyGroup", "Severity", "NodeKind"),
        *("ValidationReport", "ValidationResult", "ConstraintComponent", "Parameter"),
        *("PrefixDeclaration", "SPARQLConstraint", "SPARQLAskValidator", "SPARQLSelectValidator"),
        *("SPARQLExecutable", "SPARQLSelectExecutable", "SPARQLAskExecutable", "Validator"),
        *("Target", "TargetType", "SPARQLTarget", "SPARQLTargetType", "Function", "SPARQLFunction"),
        *("Rule", "TripleRule", "SPARQLRule", "ResultAnnotation", "JSConstraint", "JSValidator"),
        *("JSLibrary", "JSFunction", "JSRule", "JSTarget", "JSTargetType"),
        *("Parameterizable", "AbstractResult", "JSExecutable", "ShapeClass", "ShapesGraph"),
        *("SPARQLConstructExecutable", "SPARQLUpdateExecutable", "NodeExpression", "DataGraph"),
    )
)
SEVERITIES = frozenset(("Violation", "Warning", "Info", "Debug", "Trace"))
SHAPE_CLASSES = ("NodeShape", "PropertyShape", "ShapeClass", "Shape")
HOLDING_QUERIES = ("sparql", "rule", "target", "validator", "nodeValidator", "propertyValidator")
"""A value of one of these has properties of its own, though it may be a shape too."""

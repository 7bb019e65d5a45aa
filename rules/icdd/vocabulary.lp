% The classes and properties of ISO 21597, and what the standard demands of them.
% These tables alone count: a container's own copies of the ontologies may be absent or changed.

prefix("ct", "https://standards.iso.org/iso/21597/-1/ed-1/en/Container#").
prefix("ls", "https://standards.iso.org/iso/21597/-1/ed-1/en/Linkset#").
prefix("els", "https://standards.iso.org/iso/21597/-2/ed-1/en/ExtendedLinkset#").

% Classes

top_class(("ct:ContainerDescription"; "ct:Document"; "ct:Linkset"; "ct:Party")).
top_class(("ls:Link"; "ls:LinkElement"; "ls:Identifier")).

% Each member of the first class is a member of exactly one of the classes that it is divided into.
divided_into("ct:Document", ("ct:InternalDocument"; "ct:ExternalDocument")).
divided_into("ct:Party", ("ct:Person"; "ct:Organisation")).
divided_into("ls:Identifier",
    ("ls:StringBasedIdentifier"; "ls:QueryBasedIdentifier"; "ls:URIBasedIdentifier")).

lies_under(Part, Whole) :- divided_into(Whole, Part).
lies_under(("ct:SecuredDocument"; "ct:EncryptedDocument"), "ct:Document").
lies_under("ct:FolderDocument", "ct:InternalDocument").
lies_under(("ls:BinaryLink"; "ls:DirectedLink"), "ls:Link").
lies_under("ls:Directed1toNLink", "ls:DirectedLink").
lies_under("ls:DirectedBinaryLink", ("ls:BinaryLink"; "ls:DirectedLink")).

% The link types of Part 2.
lies_under(("els:IsIdenticalTo"; "els:IsAlternativeTo"; "els:ConflictsWith"), "ls:BinaryLink").
lies_under((
    "els:HasPart"; "els:IsPartOf"; "els:HasMember"; "els:IsMemberOf";
    "els:Specialises"; "els:IsSpecialisedAs"; "els:Supersedes"; "els:IsSupersededBy";
    "els:Elaborates"; "els:IsElaboratedBy"; "els:Controls"; "els:IsControlledBy"
), "ls:Directed1toNLink").

standard_class(Class) :- top_class(Class).
standard_class(Class) :- lies_under(Class, _).

falls_under(Class, Class) :- standard_class(Class).
falls_under(Class, Above) :- falls_under(Class, Between), lies_under(Between, Above).

% Properties

subproperty(("ls:hasFromLinkElement"; "ls:hasToLinkElement"), "ls:hasLinkElement").

inverse_pair("ct:containsDocument", "ct:belongsToContainer").
inverse_pair("ct:containsLinkset", "ct:containedInContainer").
inverse_pair("ct:priorVersion", "ct:nextVersion").
inverse_pair("ct:createdBy", "ct:created").
inverse_pair("ct:modifiedBy", "ct:modified").
inverse_pair("ct:publishedBy", "ct:published").
inverse_pair("ct:alternativeDocument", "ct:alternativeDocumentTo").

inverse(Property, Other) :- inverse_pair(Property, Other).
inverse(Property, Other) :- inverse_pair(Other, Property).

% The properties that every member of a class has.
needs("ct:ContainerDescription", ("ct:conformanceIndicator"; "ct:publishedBy")).
needs(("ct:Document"; "ct:Party"), "ct:name").
needs("ct:InternalDocument", ("ct:filename"; "ct:filetype"; "ct:belongsToContainer")).
needs("ct:ExternalDocument", "ct:url").
needs("ct:FolderDocument", "ct:foldername").
needs("ct:SecuredDocument", ("ct:checksum"; "ct:checksumAlgorithm")).
needs("ct:Linkset", "ct:filename").
needs("ls:DirectedLink", ("ls:hasFromLinkElement"; "ls:hasToLinkElement")).
needs("ls:LinkElement", "ls:hasDocument").
needs("ls:StringBasedIdentifier", "ls:identifier").
needs("ls:QueryBasedIdentifier", ("ls:queryLanguage"; "ls:queryExpression")).

% The least and the most elements that a link has.
fewest_elements("ls:Link", "ls:hasLinkElement", 2).
most_elements("ls:BinaryLink", "ls:hasLinkElement", 2).
most_elements(("ls:Directed1toNLink"; "ls:DirectedBinaryLink"), "ls:hasFromLinkElement", 1).
most_elements("ls:DirectedBinaryLink", "ls:hasToLinkElement", 1).

% The properties of which nothing has more than one value.
single_valued(Property) :- literal_of(Property, _).
single_valued(("ct:publishedBy"; "ct:createdBy"; "ct:modifiedBy"; "ct:priorVersion")).
single_valued(("ct:belongsToContainer"; "ct:containedInContainer")).
single_valued(("ls:hasDocument"; "ls:hasIdentifier")).

% The classes that can have a property. One that is not listed here can stand on anything.
domain_of(("ct:conformanceIndicator"; "ct:publishedBy"), "ct:ContainerDescription").
domain_of(("ct:containsDocument"; "ct:containsLinkset"), "ct:ContainerDescription").
domain_of(("ct:checksum"; "ct:checksumAlgorithm"),
    ("ct:ContainerDescription"; "ct:SecuredDocument")).
domain_of(("ct:filetype"; "ct:format"; "ct:requested"; "ct:alternativeDocument"), "ct:Document").
domain_of("ct:filename", ("ct:InternalDocument"; "ct:Linkset")).
domain_of("ct:url", "ct:ExternalDocument").
domain_of("ct:foldername", "ct:FolderDocument").
domain_of("ct:encryptionAlgorithm", "ct:EncryptedDocument").
domain_of("ls:hasLinkElement", "ls:Link").
domain_of(("ls:hasFromLinkElement"; "ls:hasToLinkElement"), "ls:DirectedLink").
domain_of(("ls:hasDocument"; "ls:hasIdentifier"), "ls:LinkElement").
domain_of(("ls:identifier"; "ls:identifierField"), "ls:StringBasedIdentifier").
domain_of(("ls:queryLanguage"; "ls:queryExpression"), "ls:QueryBasedIdentifier").
domain_of("ls:uri", "ls:URIBasedIdentifier").
domain_of(Other, Class) :- inverse_pair(Property, Other), points_to(Property, Class).

% The class that the values of a property belong to.
points_to(("ct:publishedBy"; "ct:createdBy"; "ct:modifiedBy"), "ct:Party").
points_to(("ct:containsDocument"; "ct:alternativeDocument"; "ls:hasDocument"), "ct:Document").
points_to("ct:containsLinkset", "ct:Linkset").
points_to(("ct:belongsToContainer"; "ct:containedInContainer"; "ct:published"),
    "ct:ContainerDescription").
points_to("ct:alternativeDocumentTo", "ct:Document").
points_to(("ls:hasLinkElement"; "ls:hasFromLinkElement"; "ls:hasToLinkElement"), "ls:LinkElement").
points_to("ls:hasIdentifier", "ls:Identifier").

% The classes whose members have versions.
versioned(("ct:ContainerDescription"; "ct:Document"; "ct:Linkset")).

% The datatype of the values of a property.
literal_of(("ct:creationDate"; "ct:modificationDate"), "xsd:dateTime").
literal_of("ct:requested", "xsd:boolean").
literal_of(("ct:url"; "ls:uri"), "xsd:anyURI").
literal_of((
    "ct:name"; "ct:description"; "ct:userID"; "ct:versionID"; "ct:versionDescription";
    "ct:conformanceIndicator"; "ct:checksum"; "ct:checksumAlgorithm"; "ct:encryptionAlgorithm";
    "ct:filename"; "ct:foldername"; "ct:filetype"; "ct:format";
    "ls:identifier"; "ls:identifierField"; "ls:queryLanguage"; "ls:queryExpression"
), "xsd:string").

standard_property(Property) :- literal_of(Property, _).
standard_property(Property) :- points_to(Property, _).
standard_property(Property) :- inverse(Property, _).

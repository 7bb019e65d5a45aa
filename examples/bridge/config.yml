# A configuration in the form of the official validator: coins-asp run config.yml
version: '2.0.8'
environment:
  store: {type: rdf4j-sail-memory}
run:
  containers:
  - type: container
    location: {type: file, path: faulty}
    variables:
    - {variable: INSTANCE_UNION_GRAPH, graphname: 'urn:model'}
    - {variable: SCHEMA_UNION_GRAPH, graphname: 'urn:library'}
    - {variable: FULL_UNION_GRAPH, graphname: 'urn:all'}
    graphs:
    - source: {type: container, path: bim/*, graphname: '*'}
      as: [INSTANCE_UNION_GRAPH]
    - source: {type: container, path: bim/repository/*, graphname: '*'}
      as: [SCHEMA_UNION_GRAPH]
    - source: {type: store, graph: INSTANCE_UNION_GRAPH}
      as: [FULL_UNION_GRAPH]
    - source: {type: store, graph: SCHEMA_UNION_GRAPH}
      as: [FULL_UNION_GRAPH]
  steps:
  - {type: FileSystemValidation, lookIn: INSTANCE_UNION_GRAPH}
  - {type: DocumentReferenceValidation, lookIn: INSTANCE_UNION_GRAPH}
  - type: ProfileValidation
    profile: {type: file, path: client.xml}
    maxResults: 100
  reports:
  - {type: html, location: {type: file, path: report.html}}
  - {type: json, location: {type: file, path: report.json}}
  - {type: xml, location: {type: file, path: report.xml}}

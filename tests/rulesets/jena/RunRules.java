import java.io.PrintStream;
import org.apache.jena.graph.Triple;
import org.apache.jena.rdf.model.*;
import org.apache.jena.reasoner.ValidityReport.Report;
import org.apache.jena.reasoner.rulesys.*;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.out.NodeFmtLib;

/** For DATA RULES...: writes NAME.nt with what Jena infers, and NAME.txt with what it reports. */
public class RunRules {
    public static void main(String[] files) throws Exception {
        for (int i = 1; i < files.length; i++) {
            String name = new java.io.File(files[i]).getName().replace(".rules", "");
            Model data = RDFDataMgr.loadModel(files[0]);
            var reasoner = new GenericRuleReasoner(Rule.rulesFromURL(files[i]));
            InfModel model = ModelFactory.createInfModel(reasoner, data);
            var stated = data.getGraph().find().toSet();
            try (var out = new PrintStream(name + ".nt", "UTF-8")) {
                for (Triple triple : model.getGraph().find().toList()) {
                    if (stated.contains(triple)) continue;
                    var nodes = java.util.stream.Stream.of(
                        triple.getSubject(), triple.getPredicate(), triple.getObject());
                    nodes.forEach(node -> out.print(NodeFmtLib.strNT(node) + " "));
                    out.println(".");
                }
            }
            try (var out = new PrintStream(name + ".txt", "UTF-8")) {
                for (var reports = model.validate().getReports(); reports.hasNext(); ) {
                    Report report = reports.next();
                    out.println((report.isError() ? "violation " : "warning ") + report.extension);
                }
            }
        }
    }
}

paths:
  /variants:
    get:
      operationId: listVariants
      summary: The variants, by the pages at stake
      security: [{token: []}]
      parameters:
        - {name: term, in: query, schema: {type: string}}
        - {name: status, in: query, schema: {type: string, enum: [all, undecided, accepted, rejected], default: all}}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200":
          description: A page of variants.
          content:
            application/json:
              schema:
                type: object
                required: [total, variants]
                properties:
                  total: {type: integer}
                  variants: {type: array, items: {$ref: "#/components/schemas/Variant"}}
        default: {$ref: "#/components/responses/Error"}
  /decisions:
    get:
      operationId: listDecisions
      summary: The decisions in force
      security: [{token: []}]
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema:
                type: object
                required: [total, decisions]
                properties:
                  total: {type: integer}
                  decisions: {type: array, items: {$ref: "#/components/schemas/Decision"}}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: decide
      summary: Accept or reject variants, or take decisions back, as one action
      security: [{token: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [decisions]
              properties:
                decisions:
                  type: array
                  items:
                    type: object
                    required: [term, variant, verdict]
                    properties: {term: {type: string}, variant: {type: string}, verdict: {$ref: "#/components/schemas/Verdict"}, note: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /decisions/swap:
    post:
      operationId: swapCentre
      summary: Say that the variant is the real term
      security: [{token: []}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Pair"}}}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /decisions.csv:
    get:
      operationId: exportDecisions
      summary: The decisions as a sheet
      security: [{token: []}]
      responses:
        "200": {description: What the import reads., content: {text/csv: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: importDecisions
      summary: Import a sheet of decisions, as one action
      security: [{token: []}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {type: object, required: [file], properties: {file: {type: string, contentMediaType: application/octet-stream}, encoding: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /proposals:
    get:
      operationId: listProposals
      summary: Patrons' proposals
      security: [{token: []}]
      parameters:
        - {name: status, in: query, schema: {type: string, enum: [waiting, accepted, dismissed]}}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema:
                type: object
                required: [total, proposals]
                properties:
                  total: {type: integer}
                  proposals: {type: array, items: {$ref: "#/components/schemas/Proposal"}}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: propose
      summary: Propose a correction, or report a wrong hit
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Proposal"}}}
      responses:
        "201":
          description: The proposal waits for staff.
          content: {application/json: {schema: {$ref: "#/components/schemas/Proposal"}}}
        default: {$ref: "#/components/responses/Error"}
  /proposals/{id}/accept:
    post:
      operationId: acceptProposal
      summary: Make the correction, or reject the variant
      security: [{token: []}]
      parameters: [{$ref: "#/components/parameters/Serial"}]
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /proposals/{id}/dismiss:
    post:
      operationId: dismissProposal
      summary: Set a proposal aside
      security: [{token: []}]
      parameters: [{$ref: "#/components/parameters/Serial"}]
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
  /log:
    get:
      operationId: listActions
      summary: Who did what
      security: [{token: []}]
      parameters:
        - {name: author, in: query, schema: {type: string}}
        - {name: kind, in: query, schema: {type: string}}
        - {name: document, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/Offset"}
        - {$ref: "#/components/parameters/Limit"}
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema:
                type: object
                required: [total, actions]
                properties:
                  total: {type: integer}
                  actions: {type: array, items: {$ref: "#/components/schemas/Action"}}
        default: {$ref: "#/components/responses/Error"}
  /log/{id}/undo:
    post:
      operationId: undo
      summary: Undo an action; later work stands
      security: [{token: []}]
      parameters: [{$ref: "#/components/parameters/Serial"}]
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Error"}
components:
  schemas:
    Verdict: {type: string, enum: [accepted, rejected, undecided]}
    Pair: {type: object, required: [term, variant], properties: {term: {type: string}, variant: {type: string}}}
    Variant:
      type: object
      required: [term, variant, missed]
      properties:
        term: {type: string}
        term_documents: {type: integer}
        variant: {type: string}
        variant_documents: {type: integer}
        meant: {type: string}
        read: {type: string}
        pairs: {type: integer, description: "The pairs of term and variant that show this confusion."}
        missed: {type: integer, description: "The pages at stake: those with the variant and not the term."}
        term_missed: {type: integer, description: "The same over all the term's variants."}
        source: {type: string, description: "clusters, model or staff."}
        clustered: {type: boolean}
        probability: {type: number}
        dropped: {type: string}
        decision: {$ref: "#/components/schemas/Decision"}
    Decision:
      type: object
      required: [term, variant, verdict]
      properties:
        term: {type: string}
        variant: {type: string}
        verdict: {$ref: "#/components/schemas/Verdict"}
        note: {type: string}
        author: {type: string}
        time: {type: string, format: date-time}
        action: {type: integer}
    Proposal:
      type: object
      required: [kind, document, span]
      properties:
        kind: {type: string, enum: [correction, wrong-hit]}
        document: {type: string}
        span: {$ref: "#/components/schemas/Span"}
        text: {type: string, description: "What a correction's span should read."}
        term: {type: string, description: "What was searched for, of a wrong hit."}
        variant: {type: string, description: "What was wrongly found."}
        name: {type: string}
        note: {type: string}
        id: {type: integer, readOnly: true}
        time: {type: string, format: date-time, readOnly: true}
        status: {type: string, enum: [waiting, accepted, dismissed], readOnly: true}
        original: {type: string, readOnly: true}
        stale: {type: boolean, readOnly: true}

// By default Swagger UI would send the document to an outside validator.
SwaggerUIBundle({ url: "/openapi.json", dom_id: "#reference", validatorUrl: null });
